// Runs one recipe in a process of its own, for the test that forked it. Its memory is then the recipe's alone.
import { digest, generate, listen, listenerOf } from "./peers.js";

const { module, url, path, megabytes } = JSON.parse(process.argv[2]);
const { upload, createApp } = await import(module);
const isClean = async (body) => (await digest(body)).startsWith(`${megabytes * 1e6} bytes`);
const listener = createApp && (await listenerOf(createApp(isClean, url ?? digest)));

// The system's own record of the peak would start at the size of the process that forked this one.
const before = process.memoryUsage.rss();
let peak = before;
const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
setInterval(sample, 5);

process.on("message", () => process.send({ before, peak: sample() }));
process.on("disconnect", () => process.exit());
process.send(upload ? await upload(url, path ?? generate(megabytes)) : await listen(listener));
