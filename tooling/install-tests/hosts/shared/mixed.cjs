const required = require('@athanor/orm');

import('@athanor/orm').then((imported) => console.log(imported.Database === required.Database ? 'one copy' : 'two'));
