export const compilerOptions = {
  strict: true,
  module: 'nodenext',
  target: 'es2022',
  lib: ['esnext', 'dom'],
  types: ['node'],
  skipLibCheck: true,
}

/** The lines that a sample says it prints: `console.log(…) // text`, or `// prints text, then more`. */
export function printedBy(code) {
  const comments = code.matchAll(/^(?:.*\S \/\/ prints |.*console\.log\(.* \/\/ )(.*)$/gm)
  return [...comments].flatMap(([, text]) => text.split(', then '))
}
