import { Project } from './project.js';

/** Installs publint and attw, and gives a function that rejects if either finds fault with a tarball. */
export async function installLinters(): Promise<(tarball: string, ...entryPoints: string[]) => Promise<void>> {
  const tools = await Project.installing('publint@0.3.25', '@arethetypeswrong/cli@0.18.5');
  return async (tarball, ...entryPoints) => {
    await tools.exec('publint', 'run', tarball, '--strict');
    const named = entryPoints.length > 0 ? ['--entrypoints', ...entryPoints] : [];
    // A package with no types at all passes, with a note.
    const report = await tools.exec('attw', tarball, '--format=json', ...named);
    if (!JSON.parse(report).analysis.types) throw new Error(`${tarball} has no types.`);
  };
}
