/** A use profile from a file. */
import { readSheetFile } from "../../files/disk/index.js";
import type { Profile } from "../profile/profile.js";
import { isProfileHeader, readProfile } from "../profile/read.js";

export async function loadProfile(path: string): Promise<Profile> {
  const sheet = await readSheetFile(path, { isHeader: isProfileHeader });
  return { ...readProfile(sheet), hash: sheet.hash, problems: sheet.problems };
}
