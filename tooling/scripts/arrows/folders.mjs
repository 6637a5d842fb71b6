const SOURCE = /^(?:packages|apps)\/[^/]+\/src\//;

/**
 * The two parts, each a file or a folder, that an import joins within the nearest folder that holds both.
 * A folder's name ends in a slash.
 */
function partsJoinedBy(from, to) {
  const [mine, theirs] = [from, to].map((path) => path.split(/(?<=\/)/));
  const depth = mine.findIndex((name, i) => name !== theirs[i]) + 1;
  return [mine, theirs].map((names) => names.slice(0, depth).join(''));
}

/** For each part, the parts beside it that it imports, each with one of those imports. */
function graphOf(modules) {
  const graph = new Map();
  for (const { source, dependencies } of modules) {
    const root = SOURCE.exec(source)?.[0];
    for (const { resolved } of dependencies.filter(({ resolved }) => root && resolved.startsWith(root))) {
      const [from, to] = partsJoinedBy(source, resolved);
      if (!graph.has(from)) graph.set(from, new Map());
      graph.get(from).set(to, `${source} -> ${resolved}`);
    }
  }
  return graph;
}

/** The imports of a shortest way from a part back to itself. */
function circleThrough(start, graph) {
  const ways = new Map([[start, []]]);
  for (const [part, way] of ways) {
    for (const [next, example] of graph.get(part) ?? []) {
      if (next === start) return [...way, example];
      if (!ways.has(next)) ways.set(next, [...way, example]);
    }
  }
  return undefined;
}

/** Each folder that takes part in a circle of imports, at any depth. The files of one folder may form one. */
export function folderCircles(modules) {
  const graph = graphOf(modules);
  return [...graph.keys()]
    .filter((part) => part.endsWith('/'))
    .map((folder) => ({ folder, imports: circleThrough(folder, graph) }))
    .filter(({ imports }) => imports);
}
