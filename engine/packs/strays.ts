/** Files that lie in a pack and are not read. A revised table among them would leave the old values in force. */
import { nearest, orElse, type PackFile, type Problem, warningAt } from "../core/index.js";

const SPREADSHEET = /\.(?:xls[xmb]?|ods|fods|numbers|tsv|txt)$/i;
const FOR_PEOPLE =
  /^(?:readme|licen[cs]e|notice|changelog|notes?|thumbs|desktop)\b|\.(?:md|pdf|png|jpe?g|svg|docx?|html?)$/i;
/** The places where files are read. */
const READ =
  /^(?:tables\/(?:(?:bom|examples)\/)?[^/]+\.csv|formulas\/(?:(?:shared|sources)\/)?[^/]+\.json|formulas\/baseline\/.*)$/;

export interface StrayFile {
  /** In lower case, as a file of the handbook is named. Outside the handbook's folders it starts with a slash. */
  name: string;
  path: string;
}

const baseOf = (name: string): string => name.slice(name.lastIndexOf("/") + 1);
const stemOf = (name: string): string => baseOf(name).replace(/(?:\.\w{1,7})+$/, "");

function adviceFor({ name }: StrayFile, id: string, read: readonly string[]): string | undefined {
  const stem = stemOf(name);
  const twins = read.filter((other) => stemOf(other) === stem);
  const isTable = SPREADSHEET.test(name) || name.includes(".csv");
  const twin = twins.find((other) => other.endsWith(isTable ? ".csv" : ".json"));
  const place = twin?.replace("/", `/${id}/`);
  // Beside the two folders, a pack may hold anything, such as parts lists.
  if (place === undefined && /^\/(?!tables\/|formulas\/)/.test(name)) return undefined;
  if (FOR_PEOPLE.test(baseOf(name))) return undefined;
  if (SPREADSHEET.test(name)) return `To use it, save it as "CSV UTF-8", as ${place ?? `tables/${id}/${stem}.csv`}.`;
  if (place !== undefined) return `To use it, make it ${place}.`;
  return `Tables are .csv files in tables/${id}, and models are .json files in formulas/${id}.`;
}

/** `own` are the files of the packs that users wrote, with those that `files` lacks. */
export function strayProblems(id: string, files: ReadonlyMap<string, PackFile>, own: readonly StrayFile[]): Problem[] {
  if (own.length === 0) return [];
  const read = [...files.keys()].filter((name) => READ.test(name));
  // Searching the text spares the compiling of every model.
  const formulas = read.filter((name) => name.endsWith(".json") && !/^formulas\/(?:baseline|sources)\//.test(name));
  const isNamed = (name: string): boolean =>
    formulas.some((each) =>
      orElse(true, () =>
        files
          .get(each)
          ?.text()
          .toLowerCase()
          .includes(`"${stemOf(name)}"`),
      ),
    );
  return own.flatMap((file) => {
    const { name, path } = file;
    if (!READ.test(name)) {
      const advice = adviceFor(file, id, read);
      return advice === undefined ? [] : warningAt("unread-file", `This file is not read. ${advice}`, { file: path });
    }
    if (!/^tables\/[^/]+$/.test(name) || isNamed(name)) return [];
    const guess = nearest(baseOf(name), read.filter((other) => other !== name).map(baseOf));
    const advice = `If it should replace an inherited one, give it the same name${guess ? `, such as ${guess}` : ""}; else use it or remove it.`;
    return warningAt("unused-table", `No model reads this table. ${advice}`, { file: path, line: 1 });
  });
}
