/** The block diagram as an SVG: a series from left to right, redundant units one above the other. */

import { COLOR, labelOf } from "../../../render/charts/index.js";
import { type Content, type Html, html } from "../../../render/page/index.js";
import type { BlockResult } from "../../result.js";
import { describeArrangement, joined, small } from "../tables.js";

const BOX = { width: 156, height: 46 };
const GAP = 18;
const PADDING = 10;
const CAPTION = 34;
const LETTER_WIDTH = 6.6;
const PAGE_WIDTH = 1040;
/** Past these, blocks are folded into one box. The table still has them all. */
const MOST_BOXES = 80;
const MOST_BRANCHES = 8;
const DEEPEST = 6;
const MOST_COPIES = 3;

interface BlockTree {
  block: BlockResult;
  inner: BlockTree[];
}

/** Wires enter and leave at `axis` below the top. */
interface Drawing {
  width: number;
  height: number;
  axis: number;
  content: Content;
}

function treeOf(blocks: readonly BlockResult[]): BlockTree {
  const open: BlockTree[] = [];
  for (const block of blocks) {
    open[block.depth] = { block, inner: [] };
    open[block.depth - 1]?.inner.push(open[block.depth] as BlockTree);
  }
  return open[0] as BlockTree;
}

const moved = (x: number, y: number, { content }: Drawing): Html =>
  html`<g transform="translate(${x} ${y})">${content}</g>`;
const wire = (path: string, isDashed = false): Html => html`<path class="wire${isDashed && " spare"}" d="${path}"/>`;

function box(title: string, detail: string, block?: BlockResult): Drawing {
  const { width, height } = BOX;
  const content = html`<g class="box${block?.complete === false && " incomplete"}"><title>${title}</title>
<rect width="${width}" height="${height}" rx="3"/>
<rect class="share" x="1" y="${height - 5}" width="${((width - 2) * (block?.importance ?? 0)).toFixed(1)}" height="4"/>
<text x="${width / 2}" y="18" class="name">${labelOf(title, 21)}</text><text x="${width / 2}" y="34">${detail}</text></g>`;
  return { width, height, axis: height / 2, content };
}

function leaf({ block, inner }: BlockTree, title: string): Drawing {
  const { equivalentRate, kind, complete, unreliability } = block;
  const isRisk = equivalentRate === null || kind === "probability" || kind === "stress-strength";
  const figure = isRisk ? `fails ${small(unreliability)}` : `rate ${small(equivalentRate)}`;
  return box(title, joined(", ", !complete && "incomplete", inner.length > 0 && kind, figure), block);
}

function inRow(shapes: readonly Drawing[]): Drawing {
  const axis = Math.max(...shapes.map((shape) => shape.axis));
  let x = 0;
  const content = shapes.map((shape, index) => {
    const left = x + (index === 0 ? 0 : GAP);
    const drawn = [wire(`M${x} ${axis}H${left}`), moved(left, axis - shape.axis, shape)];
    x = left + shape.width;
    return drawn;
  });
  return { width: x, height: axis + Math.max(...shapes.map((shape) => shape.height - shape.axis)), axis, content };
}

function inColumn(branches: readonly { shape: Drawing; isSpare: boolean }[]): Drawing {
  const width = Math.max(...branches.map(({ shape }) => shape.width)) + 2 * GAP;
  const axes: number[] = [];
  let y = 0;
  const content = branches.map(({ shape, isSpare }) => {
    const left = (width - shape.width) / 2;
    const axis = y + shape.axis;
    const drawn = [wire(`M0 ${axis}H${left}M${width - left} ${axis}H${width}`, isSpare), moved(left, y, shape)];
    axes.push(axis);
    y += shape.height + PADDING;
    return drawn;
  });
  const top = axes[0] as number;
  const bottom = axes.at(-1) as number;
  const rails = wire(`M0 ${top}V${bottom}M${width} ${top}V${bottom}`);
  return { width, height: y - PADDING, axis: (top + bottom) / 2, content: [content, rails] };
}

function framed(shape: Drawing, title: string, detail: string): Drawing {
  const name = labelOf(title, 40);
  const width = Math.max(shape.width, LETTER_WIDTH * Math.max(name.length * 1.1, detail.length)) + 2 * PADDING;
  const height = CAPTION + shape.height + PADDING;
  const axis = CAPTION + shape.axis;
  const left = (width - shape.width) / 2;
  const content = html`<rect class="frame" width="${width}" height="${height}" rx="5"/>
<text class="caption name" x="${PADDING}" y="15">${name}</text><text class="caption" x="${PADDING}" y="28">${detail}</text>
${wire(`M0 ${axis}H${left}M${width - left} ${axis}H${width}`)}${moved(left, CAPTION, shape)}`;
  return { width, height, axis, content };
}

const titleOf = ({ quantity, name }: BlockResult): string => (quantity === 1 ? name : `${quantity} \u00d7 ${name}`);

function shapesOf(tree: BlockTree, depth: number, most: number): { shape: Drawing; isSpare: boolean }[] {
  const { kind, need = 1 } = tree.block;
  let before = 0;
  const branches = tree.inner.flatMap((each) => {
    const { quantity, name } = each.block;
    const isDrawnOut = kind !== "series" && quantity <= MOST_COPIES && each.inner.length === 0;
    return Array.from({ length: isDrawnOut ? quantity : 1 }, () => {
      const isSpare = kind === "standby" && before >= need;
      before += isDrawnOut ? 1 : quantity;
      return { each, title: isDrawnOut ? name : titleOf(each.block), isSpare };
    });
  });
  const drawn = branches.length > most ? branches.slice(0, most - 1) : branches;
  const shapes = drawn.map(({ each, title, isSpare }) => ({ shape: shapeOf(each, title, depth), isSpare }));
  const rest = branches.length - drawn.length;
  return rest === 0 ? shapes : [...shapes, { shape: box(`${rest} more`, "see the table"), isSpare: false }];
}

function shapeOf(tree: BlockTree, title: string, depth: number): Drawing {
  if (tree.inner.length === 0 || tree.block.depth >= depth) return leaf(tree, title);
  const shapes = shapesOf(tree, depth, MOST_BRANCHES);
  const body = tree.block.kind === "series" ? inRow(shapes.map(({ shape }) => shape)) : inColumn(shapes);
  return framed(body, title, describeArrangement(tree.block));
}

/** A long series goes on in the next row, like a line of text. */
function wrapped(shapes: readonly Drawing[]): Omit<Drawing, "axis"> {
  const lines: Drawing[][] = [];
  let used = Infinity;
  for (const shape of shapes) {
    if (used + shape.width > PAGE_WIDTH - 2 * GAP) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)?.push(shape);
    used += shape.width + GAP;
  }
  let y = 2;
  let width = 0;
  const terminal = (x: number, axis: number): Html => html`<circle cx="${x}" cy="${axis}" r="4"/>`;
  const content = lines.map(inRow).map((row, index) => {
    const top = y;
    const axis = y + row.axis;
    const end = row.width + 2 * GAP - 5;
    y += row.height + 2 * GAP;
    width = Math.max(width, end + 5);
    return [
      index === 0 ? terminal(5, axis) : wire(`M5 ${top - GAP}V${axis}`),
      wire(`M5 ${axis}H${GAP}M${GAP + row.width} ${axis}H${end}`),
      moved(GAP, top, row),
      index === lines.length - 1 ? terminal(end, axis) : wire(`M${end} ${axis}V${y - GAP}H5`),
    ];
  });
  return { width, height: y - 2 * GAP + 2, content };
}

const STYLES = `.diagram text { font: 11px Helvetica, Arial, sans-serif; fill: ${COLOR.quiet}; text-anchor: middle; }
.diagram .name { font-size: 12px; font-weight: bold; fill: ${COLOR.ink}; }
.diagram .caption { text-anchor: start; }
.diagram .wire { fill: none; stroke: ${COLOR.ink}; stroke-width: 1.4; }
.diagram .spare { stroke-dasharray: 3 3; }
.diagram .frame { fill: ${COLOR.main}; fill-opacity: 0.05; stroke: ${COLOR.pale}; }
.diagram .box rect { fill: #fff; stroke: ${COLOR.main}; stroke-width: 1.4; }
.diagram .incomplete rect { fill: #fdecea; stroke: #b3261e; }
.diagram .box .share { fill: ${COLOR.accent}; stroke: none; }`;

export function blockDiagram(blocks: readonly BlockResult[]): string {
  const tree = treeOf(blocks);
  let depth = DEEPEST;
  while (depth > 1 && blocks.filter((block) => block.depth <= depth).length > MOST_BOXES) depth--;
  const isOpenSeries = tree.block.kind === "series" && tree.block.testInterval === undefined;
  const row = isOpenSeries ? shapesOf(tree, depth, MOST_BOXES) : [{ shape: shapeOf(tree, tree.block.name, depth) }];
  const { width, height, content } = wrapped(row.map(({ shape }) => shape));
  return html`<svg xmlns="http://www.w3.org/2000/svg" class="diagram" role="img" aria-label="Block diagram" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"><style>${STYLES}</style>${content}</svg>`
    .markup;
}
