// A line for each test, then a summary in the form of Python's unittest, which tally.py counts.

export default async function* report(events) {
  const began = Date.now();
  let ran = 0;
  let failed = 0;
  let skipped = 0;
  for await (const { type, data } of events) {
    if (type === "test:stdout" || type === "test:stderr") yield data.message;
    if (type !== "test:pass" && type !== "test:fail") continue;
    const error = data.details.error?.cause ?? data.details.error;
    ran++;
    if (error) failed++;
    if (data.skip) skipped++;
    const otherwise = data.skip ? `skipped: ${data.skip}` : "ok";
    yield `${data.name} ... ${error ? `FAIL\n${error.stack ?? error}\n` : otherwise}\n`;
  }
  const verdict = failed ? `FAILED (failures=${failed})` : skipped ? `OK (skipped=${skipped})` : "OK";
  yield `\nRan ${ran} tests in ${(Date.now() - began) / 1000}s\n\n${verdict}\n`;
}
