import { MappingError } from '../errors.js';
import type { Mapper } from '../model/mapper.js';

/** Checks that a class can be told from the others in its hierarchy. */
export function checkHierarchy(mapper: Mapper): void {
  const { root, options, name, inheritance } = mapper;
  const fail = (problem: string): never => {
    throw new MappingError(`${name} ${problem}.`);
  };
  const family = root.family();
  for (const other of family) {
    const shared =
      other === mapper ? undefined : other.identities.find((identity) => mapper.identities.includes(identity));
    if (shared !== undefined)
      fail(`has the identity "${shared}", and so does ${other.known ? other.name : 'another subentity()'}`);
    if (other !== mapper && other.space === mapper.space && other.options.fallback && options.fallback) {
      fail(`is the fallback class, and so is ${other.name}`);
    }
  }
  if (mapper.discriminator)
    for (const identity of mapper.identities) mapper.discriminator.type.check(identity, `The identity of ${name}`);

  const declared = root.options.discriminator;
  const byMatching = typeof declared === 'object' && !declared.identify;
  if (options.matches && !byMatching)
    fail(`has a matches function, so ${root.name} needs the option discriminator: { with: [...] }`);
  if (inheritance === 'single' || inheritance === 'joined') {
    if (!mapper.discriminator && !declared)
      fail(`cannot be told from ${root.name}. Mark a column of ${root.name} with .discriminator()`);
    if (byMatching && !options.matches && !options.abstract)
      fail('needs a matches function, which tells its rows from the others');
    if (!byMatching && mapper.identities.length === 0 && !options.abstract && !options.fallback) {
      fail('needs an identity, or abstract: true');
    }
  }
  if (inheritance === 'concrete') {
    const inherited = mapper.relationships.find(
      ({ owner, role, target }) => owner.space !== mapper.space && (role === 'members' || target.space === owner.space),
    );
    if (inherited) {
      fail(
        `is concrete, so it cannot inherit ${inherited.label}, whose foreign key points at another table. ` +
          'Declare that relationship on each concrete class',
      );
    }
  }
}
