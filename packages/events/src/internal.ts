// What the other packages need of this one and users do not. It may change in any release.
export { markAsOurs, mixedCopiesError, refuseOtherCopy, unmark } from './copies.js';
export { knownOptions, optionsProblem, refuseUnknownOptions } from './unknown-option.js';
