import { checkAgainstModel } from './support/model-check.js';

checkAgainstModel('random edits');
