import { expect, it } from 'vitest';
import { anyCaseGlobOf } from '../src/no-functions/any-case.js';
import { changesData, hasSeveralStatements } from '../src/statement-text.js';

it.each([
  ["select ';'; -- done", false],
  ['select 1; select 2', true],
  ['create trigger t after insert on a begin select case when 1 then 2 end; delete from b; end;', false],
  ['create temp trigger t after insert on a begin delete from b; end; drop table a', true],
])('finds several statements in %j: %s', (sql, expected) => expect(hasSeveralStatements(sql)).toBe(expected));

it.each([
  ['/* insert */ SELECT 1', false],
  ["with a as (select 1) select replace('a', 'b', 'c') from a", false],
  ['with a as (select 1) delete from b', true],
  ['pragma user_version', false],
  ['pragma main.user_version = 3', true],
  ['-- why\nDROP table a', true],
])('finds a change in %j: %s', (sql, expected) => expect(changesData(sql)).toBe(expected));

it('writes a pattern for any case, with the signs that are lowered to a letter', () => {
  expect(anyCaseGlobOf('É%k_*1')).toBe('[éÉ]*[kK\u212a]?[*]1');
});
