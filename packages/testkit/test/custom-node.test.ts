import { compileRules, Expression, expressionNode, insert, integer, param, select, table } from '@athanor/core';
import { definePlugin } from '@athanor/registry';
import { describeDatabases } from '@athanor/test-databases';
import { expect, it } from 'vitest';
import { openEngine } from './open-engine.js';

const larger = (...operands) =>
  new Expression({
    kind: 'larger',
    type: operands[0].node.type,
    operands: operands.map((operand) => expressionNode(operand, 'larger()')),
  });

const plugin = definePlugin({
  name: 'larger',
  setup(registry) {
    registry.add(compileRules, {
      rules: { larger: ({ operands }, compiler) => `greatest(${compiler.list(operands)})` },
    });
    registry.add(compileRules, {
      dialect: 'sqlite',
      rules: { larger: ({ operands }, compiler) => `max(${compiler.list(operands)})` },
    });
  },
});

describeDatabases("a plugin's expression node", (scratch) => {
  it('has its own SQL on each database, is cached by shape, and is refused by name without the plugin', async () => {
    const engine = openEngine(scratch.url, plugin);
    const t = table('t', { n: integer() });
    await engine.createAll([t]);
    await engine.execute(insert(t).values({ n: 5 }));
    const atLeast = (floor) => select([larger(t.c.n, param(floor))]).from(t);
    expect([await engine.execute(atLeast(3)), await engine.execute(atLeast(8))]).toEqual([[[5]], [[8]]]);
    await expect(openEngine(scratch.url).execute(atLeast(3))).rejects.toMatchObject({
      code: 'UNSUPPORTED_FEATURE',
      feature: '"larger" nodes',
    });
  });
});
