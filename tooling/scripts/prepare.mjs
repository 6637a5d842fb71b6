if (process.env.ATHANOR_BOOTSTRAP) process.exit(0);
