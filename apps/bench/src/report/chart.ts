import { FLOOR } from '../contenders/entries.js';
import { comparisonsIn, distinct, type Result, ratioTo, TITLES } from './results.js';

const COLOURS: Record<string, string> = {
  athanor: '#d55e00',
  'athanor-plain': '#8a3b00',
  'athanor-prototype': '#e69f00',
  drizzle: '#009e73',
  'drizzle-prepared': '#7fcfb9',
  prisma: '#56b4e9',
  mikro: '#0072b2',
  typeorm: '#8c6bb1',
  'typeorm-bulk': '#c6b5d8',
};
const [LEFT, TOP, PANEL, GAP, BAR, LEGEND_STEP] = [100, 100, 230, 50, 10, 130];

const colourOf = (contender: string): string => COLOURS[contender] ?? '#888';
const label = (x: number, y: number, text: string, attributes = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${text}</text>`;

/** An SVG of each contender's ratio to the floor: a panel for each database, on one logarithmic scale. */
export function chart(results: readonly Result[]): string {
  const rows = comparisonsIn(results).filter((row) => row.contender !== FLOOR && ratioTo(results, row));
  if (rows.length === 0) throw new Error(`The chart needs ${FLOOR} and another contender on the same workload.`);
  const [dbs, workloads, contenders] = [distinct(rows, 'db'), distinct(rows, 'workload'), distinct(rows, 'contender')];
  const ratios = rows.map((row) => ratioTo(results, row)!);
  const [least, most] = [Math.min(0.7, ...ratios), Math.max(10, ...ratios)];
  const xOf = (panel: number, ratio: number): number =>
    LEFT + panel * (PANEL + GAP) + (PANEL * Math.log(ratio / least)) / Math.log(most / least);
  const band = (contenders.length + 1) * BAR;
  const bottom = TOP + workloads.length * band;
  const width = Math.max(640, LEFT + dbs.length * (PANEL + GAP), 20 + contenders.length * LEGEND_STEP);

  const legend = contenders.flatMap((contender, i) => [
    `<rect x="${10 + i * LEGEND_STEP}" y="40" width="10" height="10" fill="${colourOf(contender)}"/>`,
    label(25 + i * LEGEND_STEP, 49, contender),
  ]);
  const axes = dbs.flatMap((db, panel) => [
    label(xOf(panel, 1), TOP - 16, TITLES[db], 'font-weight="bold"'),
    ...[1, 3, 10, 30, 100, 1000]
      .filter((tick) => tick <= most)
      .flatMap((tick) => [
        `<path d="M${xOf(panel, tick).toFixed(1)} ${TOP - 6}V${bottom}" stroke="${tick === 1 ? '#444' : '#e2e2e2'}"/>`,
        label(xOf(panel, tick), bottom + 15, `${tick}×`, 'text-anchor="middle"'),
      ]),
  ]);
  const bars = rows.flatMap((row, i) => {
    const panel = dbs.indexOf(row.db);
    const [from, to] = [xOf(panel, Math.min(1, ratios[i]!)), xOf(panel, Math.max(1, ratios[i]!))];
    const y = TOP + workloads.indexOf(row.workload) * band + contenders.indexOf(row.contender) * BAR;
    return [
      `<rect x="${from.toFixed(1)}" y="${y}" width="${(to - from).toFixed(1)}" height="${BAR - 1}" fill="${colourOf(row.contender)}"/>`,
      label(to + 3, y + BAR - 2, ratios[i]!.toFixed(ratios[i]! < 100 ? 1 : 0), 'font-size="9"'),
    ];
  });
  const title = 'Time (memory for heap) as a multiple of the bare driver’s. Lower is better; the scale is logarithmic.';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${bottom + 28}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    label(10, 24, title),
    ...legend,
    ...axes,
    ...workloads.map((name, i) => label(10, TOP + (i + 0.5) * band, name)),
    ...bars,
    '</svg>\n',
  ].join('\n');
}
