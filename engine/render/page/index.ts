/** The frame and the building blocks of a page. */

export { type Content, Html, html } from "./markup.js";
export {
  allowInline,
  banner,
  type Column,
  chart,
  columns,
  facts,
  GENERATOR,
  headline,
  headTags,
  note,
  type PageCell,
  page,
  type Row,
  section,
  table,
} from "./page.js";
