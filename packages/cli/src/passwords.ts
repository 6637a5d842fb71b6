/** Takes passwords out of text: those in URLs, and those that it has been shown. */
export class Passwords {
  readonly #secrets = new Set<string>();

  /** Notes the passwords in a URL, which may be malformed. */
  noteIn(url: string): void {
    const found = [/:\/\/[^:/]*:(.*)@/s, /^[^:/]*:(?!\/)(.*)@/s, /password=([^&;\s]*)/i].map(
      (pattern) => pattern.exec(url)?.[1],
    );
    for (const secret of found) {
      // One this short would be given away by what was missing from the words around it.
      if (secret === undefined || secret.length < 4) continue;
      this.#secrets.add(secret).add(new URLSearchParams(`p=${secret.replace(/[+&]/g, encodeURIComponent)}`).get('p')!);
    }
  }

  redact(text: string): string {
    const hidden = text
      .replace(/(:\/\/[^:/\s]*:)(?!password@host)\S*@/g, '$1***@')
      .replace(/(password=)[^&;\s']+/gi, '$1***');
    return [...this.#secrets].reduce((result, secret) => result.replaceAll(secret, '***'), hidden);
  }
}
