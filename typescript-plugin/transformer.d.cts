/** The program transformer. List it with `"transformProgram": true`; ts-patch calls it. */
declare function transformer<Program>(
  program: Program,
  host: any,
  entry: Record<string, unknown>,
  extras: { ts: any },
): Program

export = transformer
