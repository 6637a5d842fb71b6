import { expect, it } from 'vitest';
import { keysOf, ledger } from './support/ledger.js';
import { suite } from './support/suite.js';

const SEEDS = Number(process.env.ATHANOR_MODEL_SEEDS ?? 4);
const [ACCOUNTS, ACTORS, STEPS] = [4, 3, 90];

for (const versioned of [false, true]) {
  const { Branch, Account, Savings, entities, seed } = ledger(versioned);

  /**
   * One step runs at a time, so a seed is one exact interleaving. The model knows who holds each row's lock, and no
   * step asks for one that would make it wait.
   */
  class Run {
    /** The increments that have been committed, by account and column. */
    committed = new Map();
    owners = new Map();
    log = [];

    constructor(t, seedNumber) {
      this.state = seedNumber * 7919 + 13;
      this.oneWriter = t.kind === 'sqlite';
      this.actors = Array.from({ length: ACTORS }, (_, name) => ({
        name,
        session: t.session(),
        added: [],
        locked: new Set(),
      }));
    }

    below(limit) {
      this.state = (this.state * 48_271) % 2_147_483_647;
      return this.state % limit;
    }

    pick(items) {
      return items[this.below(items.length)];
    }

    /** Takes a row for an actor in the model, unless another has it. On SQLite the whole database is one row. */
    claim(actor, id) {
      const row = this.oneWriter ? 0 : id;
      if ((this.owners.get(row) ?? actor) !== actor) return false;
      this.owners.set(row, actor);
      return true;
    }

    end(actor, keep) {
      for (const cell of keep ? actor.added : []) this.committed.set(cell, (this.committed.get(cell) ?? 0) + 1);
      for (const [row, owner] of this.owners) if (owner === actor) this.owners.delete(row);
      actor.added = [];
      actor.locked.clear();
    }

    expected(actor, id, column) {
      const cell = `${id}.${column}`;
      return (this.committed.get(cell) ?? 0) + actor.added.filter((other) => other === cell).length;
    }

    async increment(actor, account) {
      const column = this.pick(account instanceof Savings ? ['balance', 'reserve', 'bonus'] : ['balance', 'reserve']);
      if (column === 'reserve') await actor.session.load(account, { reserve: true });
      account[column]++;
      actor.added.push(`${account.id}.${column}`);
      if (this.below(4) === 0) account.branchId = 1 + this.below(2);
      await actor.session.flush();
    }

    mayWrite(actor, id) {
      return (versioned || [...actor.locked].some((account) => account.id === id)) && this.claim(actor, id);
    }

    steps = {
      lock: async (actor, id) => {
        if (!this.claim(actor, id)) return;
        const Class = id % 2 && this.below(2) ? Savings : Account;
        actor.locked.add(await actor.session.get(Class, id, { forUpdate: true }));
      },
      write: async (actor, id) => {
        if (this.mayWrite(actor, id)) await this.increment(actor, await actor.session.get(Account, id));
      },
      /** Takes a snapshot, lets another actor commit a change past it, and locks that row. */
      overtake: async (actor, id) => {
        const other = this.pick(this.actors.filter((candidate) => candidate !== actor));
        if (this.oneWriter || this.owners.has(id)) return;
        await actor.session.savepoint(() => actor.session.query(Account).count());
        for (const name of ['lock', 'writeLocked', 'commit']) await this.step(other, [name], id);
        await this.steps.lock(actor, id);
      },
      writeLocked: async (actor) => {
        if (actor.locked.size > 0) await this.increment(actor, this.pick([...actor.locked]));
      },
      bulk: async (actor, id) => {
        if (!this.claim(actor, id)) return;
        await actor.session
          .query(Account)
          .where(Account.c.id.eq(id))
          .update({ balance: Account.c.balance.add(1) });
        actor.added.push(`${id}.balance`);
      },
      query: ({ session }) =>
        session
          .query(this.pick([Account, Savings]))
          .with({ reserve: this.below(2) === 0 })
          .all(),
      refresh: async ({ session }, id) => session.refresh(await session.get(Account, id)),
      load: async ({ session }) => {
        const branches = await session
          .query(Branch)
          .with({ accounts: { $strategy: this.pick(['selectIn', 'joined']) } })
          .all();
        const places = branches.flatMap((branch) =>
          branch.accounts.map((account) => [account.id, account.branchId === branch.id]),
        );
        expect(places.sort()).toEqual(this.keys.map((id) => [id, true]));
      },
      page: async ({ session }) => {
        const query = session.query(Account).orderBy(Account.c.balance);
        const { items, next } = await query.page({ size: 1 + this.below(ACCOUNTS - 1) });
        expect(keysOf([...items, ...(await query.page({ size: ACCOUNTS, after: next })).items]).sort()).toEqual(
          this.keys,
        );
      },
      stream: async (actor, id) => {
        // On SQLite a stream holds the one connection that writes.
        if (this.oneWriter && !this.claim(actor, id)) return;
        const seen = [];
        for await (const account of actor.session.query(Account).stream({ batchSize: 1 })) {
          seen.push(account.id);
          await this.steps[this.pick(['lock', 'write', 'writeLocked', 'bulk'])](actor, this.pick(this.keys));
          if (!this.oneWriter)
            await this.step(this.pick(this.actors.filter((other) => other !== actor)), ['lock', 'write', 'commit']);
          this.checkLocked(actor);
        }
        expect(seen.sort()).toEqual(this.keys);
      },
      commit: (actor) => actor.session.commit().then(() => this.end(actor, true)),
      rollback: async (actor) => {
        await actor.session.rollback();
        this.end(actor, false);
      },
    };

    keys = Array.from({ length: ACCOUNTS }, (_, index) => index + 1);

    checkLocked(actor) {
      for (const account of actor.locked) {
        for (const column of account instanceof Savings ? ['balance', 'bonus'] : ['balance'])
          expect(account[column], this.log.join(', ')).toBe(this.expected(actor, account.id, column));
      }
    }

    async step(
      actor,
      names = [...Object.keys(this.steps), 'lock', 'write', 'overtake', 'commit'],
      id = this.pick(this.keys),
    ) {
      const name = this.pick(names);
      this.log.push(`${actor.name} ${name} ${id}`);
      try {
        await this.steps[name](actor, id);
      } catch (error) {
        if (!versioned || error.code !== 'STALE_DATA') throw error;
        await this.steps.rollback(actor);
      }
      this.checkLocked(actor);
    }
  }

  suite(`sessions that interleave under ${versioned ? 'versions' : 'locks'}`, entities, (t) => {
    it.each(Array.from({ length: SEEDS }, (_, index) => index + 1))(
      'lose no update with seed %i',
      async (seedNumber) => {
        await seed(t.db, ACCOUNTS);
        const run = new Run(t, seedNumber);
        for (let step = 0; step < STEPS; step++) await run.step(run.pick(run.actors));
        for (const actor of run.actors) await run.steps.commit(actor);

        const accounts = await t.session().query(Account).with({ reserve: true }).all();
        const cells = accounts.flatMap((account) =>
          ['balance', 'reserve', 'bonus'].map((key) => [`${account.id}.${key}`, account[key]]),
        );
        expect(new Map(cells.filter(([, count]) => count)), run.log.join(', ')).toEqual(run.committed);
        expect(run.committed.size).toBeGreaterThan(0);
      },
    );
  });
}
