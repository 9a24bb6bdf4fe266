// Writes the tables of docs/reference/presets.md, when run as a program, by trying each operator of the
// built presets on samples of each type.
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { transform } from 'unplugin-formula/api'
import { ROOT } from './paths.ts'

const PAGE = join(ROOT, 'docs/reference/presets.md')
const BINARY = '+ - * / % ** & | ^ << >> >>> < <= > >='.split(' ')
const UNARY = '- + ~ ! ++ --'.split(' ')

const withPreset = async (name: string, library: string) =>
  (await Promise.all([import(library), import(`unplugin-formula/presets/${name}`)]))[0]

/** Functions that make a sample, by the name of its type. */
type Samples = Record<string, () => object>

/** By table. */
const SAMPLES: Record<string, () => Promise<Samples>> = {
  async numbers() {
    const { Decimal } = await withPreset('decimal', 'decimal.js')
    const { Big } = await withPreset('big', 'big.js')
    const { BigNumber } = await withPreset('bignumber', 'bignumber.js')
    return { Decimal: () => Decimal(2), Big: () => Big(2), BigNumber: () => BigNumber(2) }
  },
  async bn() {
    const { default: BN } = await withPreset('bn', 'bn.js')
    return { BN: () => new BN(2) }
  },
  async three() {
    const three = await withPreset('three', 'three')
    const names = 'Vector2 Vector3 Vector4 Color Quaternion Matrix3 Matrix4'.split(' ')
    return Object.fromEntries(names.map((name) => [name, () => new three[name]()]))
  },
  async tsl() {
    const { uv } = await withPreset('tsl', 'three/tsl')
    return { Node: () => uv().x }
  },
  async temporal() {
    await import('unplugin-formula/presets/temporal')
    const { Duration, Instant } = Temporal
    const zoned = Instant.fromEpochMilliseconds(0).toZonedDateTimeISO('UTC')
    const points = ['Instant', 'PlainDateTime', 'PlainDate', 'PlainTime'] as const
    return {
      ...Object.fromEntries(points.map((name) => [name, () => zoned[`to${name}`]()])),
      ZonedDateTime: () => zoned,
      PlainYearMonth: () => zoned.toPlainDate().toPlainYearMonth(),
      Duration: () => new Duration(),
    }
  },
  async mathjs() {
    const math = await withPreset('mathjs', 'mathjs')
    return {
      BigNumber: () => math.bignumber(2),
      Fraction: () => math.fraction(2),
      Complex: () => math.complex(1, 2),
      Unit: () => math.unit(2, 'm'),
      Matrix: () => math.multiply(math.identity(2), 2),
    }
  },
  async tfjs() {
    createRequire(import.meta.url)('@tensorflow/tfjs-backend-cpu')
    const tf = await withPreset('tfjs', '@tensorflow/tfjs-core')
    tf.env().set('PROD', true)
    return { Tensor: () => tf.tensor([2]), mask: () => tf.tensor([true]) }
  },
}

const compile = (text: string) =>
  new Function('a', 'b', transform(`'use operator overloading'; return ${text}`, 'a.js')!.code)

function renderTable(samples: Samples, { mixes }: { mixes: boolean }) {
  const getKind = (value: object) => {
    if (typeof value !== 'object') return typeof value
    if ('isNode' in value) return 'Node'
    if ('dtype' in value) return value.dtype === 'bool' ? 'mask' : 'Tensor'
    return Object.keys(samples).find((name) => samples[name]!().constructor === value.constructor)
  }
  const rows = new Map<string, string[]>()
  for (const type of Object.keys(samples)) {
    const others = mixes ? Object.keys(samples) : [type]
    const forms: [string, string][] = [
      ...[...others, 'number'].map((other): [string, string] => [type, other]),
      ['number', type],
      ['', type],
    ]
    for (const [left, right] of forms) {
      const byResult = new Map<string | undefined, string[]>()
      for (const operator of left ? BINARY : UNARY) {
        const [a, b] = [left, right].map((name) => samples[name]?.() ?? 2)
        try {
          const result = getKind(compile(`${left && 'a'} ${operator} b`)(a, b))
          // That is the native `!`.
          if (left || result !== 'boolean') byResult.getOrInsert(result, []).push(operator)
        } catch {
          // The pair has no meaning.
        }
      }
      const shown = (name?: string) => (name === type ? 'T' : name)
      for (const [result, operators] of byResult) {
        const cells = [
          shown(left),
          `\`${operators.join(' ').replace('|', '\\|')}\``,
          shown(right),
          shown(result),
        ].join(' | ')
        rows.getOrInsert(cells, []).push(type)
      }
    }
  }
  const lines = [...rows].map(([cells, types]) => `| ${types.join(', ')} | ${cells} |`)
  return ['| T | Left | Operators | Right | Result |', '|-|-|-|-|-|', ...lines].join('\n')
}

export async function presetsPage() {
  let page = readFileSync(PAGE, 'utf8')
  for (const [name, load] of Object.entries(SAMPLES)) {
    const table = renderTable(await load(), { mixes: name === 'three' || name === 'temporal' })
    const place = new RegExp(`(<!-- table: ${name} -->\\n)(?:\\n(?:\\|.*\\n)+)?`)
    page = page.replace(place, (_, mark) => `${mark}\n${table}\n`)
  }
  return format(page, { ...(await resolveConfig(PAGE)), parser: 'markdown' })
}

if (import.meta.main) writeFileSync(PAGE, await presetsPage())
