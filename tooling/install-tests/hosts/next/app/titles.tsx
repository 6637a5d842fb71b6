'use client';

interface Listed {
  title: string;
  folder: { name: string } | null;
}

export function Titles({ notes }: { notes: Listed[] }) {
  return <footer>{notes.map(({ title, folder }) => `${title} in ${folder?.name ?? 'no folder'}`).join(', ')}</footer>;
}
