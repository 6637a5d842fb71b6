/** What a command runs in. `process` is one. */
export interface Terminal {
  /** Read only to ask about a rename, when it and `stderr` are terminals. */
  readonly stdin: NodeJS.ReadableStream & { readonly isTTY?: boolean };
  /** Takes results. */
  readonly stdout: NodeJS.WritableStream & { readonly isTTY?: boolean };
  /** Takes progress and errors. */
  readonly stderr: NodeJS.WritableStream & { readonly isTTY?: boolean };
  /** The environment. The variables of a `.env` are added to it. */
  readonly env: Record<string, string | undefined>;
  /** The working folder. */
  cwd(): string;
}
