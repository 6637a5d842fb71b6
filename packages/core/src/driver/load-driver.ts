import { createRequire } from 'node:module';
import { ConfigurationError } from '../errors.js';

const REQUIRE_BANNER =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

/**
 * Requires an installed driver for the module whose `import.meta.url` is given, and turns its absence into one clear
 * line. `importFailure` is the error of an `import()` of it that was tried first, as fails under Jest.
 */
export function loadDriver<T>(name: string, importer: string | undefined, importFailure?: unknown): T {
  try {
    // A CommonJS bundle has no import.meta.
    return createRequire(importer ?? __filename)(name);
  } catch (cause) {
    const { code, message } = cause as { code?: string; message?: string };
    if (code !== 'MODULE_NOT_FOUND' || !message?.includes(`'${name}'`)) throw cause;
    const bundleLacksRequire = String(importFailure).includes('Dynamic require of');
    throw new ConfigurationError(
      bundleLacksRequire
        ? `The bundled ${name} driver needs require(). Bundle as CommonJS, or begin the bundle with: ${REQUIRE_BANNER}`
        : `The ${name} driver is not installed. Run: npm install ${name}`,
      'MISSING_DRIVER',
      { cause: importFailure ?? cause },
    );
  }
}
