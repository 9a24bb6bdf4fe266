/** Keys that mean something to a diagram language, a page or a terminal, with how each must read. */
export const AWKWARD = [
  ...[
    '<img src=x onerror=alert(1)>',
    `a"b'c`,
    '`code` **bold** _slanted_',
    'fa:fa-car',
    '$$x^2$$',
    'direction TB',
    'end',
    '#35; &lt; ]]>',
    '1. first',
    '%%{init:{}}%%',
    '温度 😀',
    '\\N \\n \\',
    'a --> b; }',
    '__proto__',
  ].map((key) => [key, key]),
  ['', '""'],
  [' a', '" a"'],
  ['a\nb', '"a\\nb"'],
  ['\x1b[31m\x9b\0', '"\\u001b[31m\\u009b\\u0000"'],
  ['a\u202Eb\uD800\uFFFF', '"a\\u202eb\\ud800\\uffff"'],
]

export const LABELS = AWKWARD.map(([, label]) => label)

/** Each key needs the one before it. */
export const awkwardChain = {
  nodes: AWKWARD.map(([key], at) => ({ key, deps: at > 0 ? [AWKWARD[at - 1][0]] : [] })),
}
