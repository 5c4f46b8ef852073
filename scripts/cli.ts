import { main } from "./main.js";

// A reader that stops early, such as `head`, is no error.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? undefined : 2));
}
main(process.argv.slice(2)).then(() => {
  // Ending here spares the taking apart of a large heap.
  process.stderr.write("", () => process.stdout.write("", () => process.exit()));
});
