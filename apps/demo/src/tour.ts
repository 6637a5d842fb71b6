import { type Database, listen } from '@athanor/orm';
import { Kitchen, Recipe, Step, Tag } from './model.js';

type Print = (line: string) => void;

function sampleKitchens(): Kitchen[] {
  const [vegan, quick] = [new Tag({ name: 'vegan' }), new Tag({ name: 'quick' })];
  const recipe = (title: string, price: string, tags: Tag[], ...steps: string[]): Recipe =>
    new Recipe({ title, price, tags, steps: steps.map((text) => new Step({ text })) });
  return [
    new Kitchen({
      name: 'Harbour',
      recipes: [
        recipe('Lentil soup', '6.50', [vegan], 'Soften onions', 'Simmer lentils'),
        recipe('Omelette', '5.00', [quick], 'Whisk', 'Fold'),
        recipe('Flatbread', '2.80', [vegan, quick], 'Knead', 'Griddle'),
      ],
    }),
    new Kitchen({ name: 'Hilltop', recipes: [recipe('Barley risotto', '8.20', [], 'Toast barley', 'Stir in stock')] }),
  ];
}

async function showKitchens(db: Database, print: Print): Promise<void> {
  await using session = db.session();
  const query = session.query(Kitchen).orderBy(Kitchen.c.name);
  for (const kitchen of await query.with({ recipes: { steps: true, tags: true } }).all()) {
    print(`  ${kitchen.name}`);
    for (const { title, price, tags, steps } of kitchen.recipes) {
      print(
        `    ${title}, ${price} [${tags.map(({ name }) => name).join(', ')}]: ${steps.map(({ text }) => text).join(' > ')}`,
      );
    }
  }
}

async function edit(db: Database, print: Print): Promise<void> {
  await using session = db.session();
  const kitchen = (name: string) => session.query(Kitchen).where(Kitchen.c.name.eq(name));
  const hilltop = await kitchen('Hilltop').one();
  const harbour = await kitchen('Harbour')
    .with({ recipes: { steps: true } })
    .one();
  const [soup, omelette, flatbread] = harbour.recipes;
  if (!soup || !omelette || !flatbread) throw new Error('The sample recipes are missing.');

  print('\n3. Edit the objects: reprice the soup and give it a first step, move the flatbread, drop the omelette');
  soup.price = '6.90';
  soup.steps.insert(0, new Step({ text: 'Rinse lentils' }));
  hilltop.recipes.add(flatbread);
  harbour.recipes.remove(omelette);

  print('\n4. The flush plan');
  print(String(await session.plan()).replace(/^/gm, '  '));

  print('\n5. Commit, with the SQL that is sent');
  const stop = listen(db, 'statement', ({ sql }) => print(`  ${sql}`));
  await session.commit().finally(stop);
}

/** Runs the demo in tables of its own, and drops them afterwards. */
export async function tour(db: Database, print: Print): Promise<void> {
  await db.dropAll();
  await db.createAll();
  try {
    print('1. Save a graph of kitchens, recipes, steps and tags');
    await db.transaction((session) => session.addAll(sampleKitchens()));
    print('\n2. Query it');
    await showKitchens(db, print);
    await edit(db, print);
    print('\n6. The result, from a new session');
    await showKitchens(db, print);
  } finally {
    await db.dropAll();
  }
}
