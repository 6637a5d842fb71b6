// This release's data was written by the same program as the last one's.
export * from '../0.1.0/program.mjs';
