import { decimal, entity, integer, manyToMany, manyToOne, oneToMany, orderedList, table, varchar } from '@athanor/orm';

// The prefix keeps the demo clear of whatever else a server's database holds.

export class Kitchen extends entity('athanor_demo_kitchen', {
  id: integer().primaryKey().generated(),
  name: varchar(60).unique(),
  recipes: () => oneToMany(Recipe, { backref: 'kitchen', cascade: 'all', deleteOrphan: true }),
}) {}

export class Recipe extends entity('athanor_demo_recipe', {
  id: integer().primaryKey().generated(),
  title: varchar(80),
  price: decimal(6, 2),
  kitchenId: integer().references(() => Kitchen.c.id),
  kitchen: () => manyToOne(Kitchen, { backref: 'recipes' }),
  steps: () => oneToMany(Step, { collection: orderedList('position'), cascade: 'all', deleteOrphan: true }),
  tags: () => manyToMany(Tag, { through: recipeTag }),
}) {}

export class Step extends entity('athanor_demo_step', {
  id: integer().primaryKey().generated(),
  text: varchar(120),
  position: integer().default(0),
  recipeId: integer().references(() => Recipe.c.id),
}) {}

export class Tag extends entity('athanor_demo_tag', {
  id: integer().primaryKey().generated(),
  name: varchar(30).unique(),
}) {}

const recipeTag = table('athanor_demo_recipe_tag', {
  recipeId: integer()
    .primaryKey()
    .references(() => Recipe.c.id),
  tagId: integer()
    .primaryKey()
    .references(() => Tag.c.id),
});
