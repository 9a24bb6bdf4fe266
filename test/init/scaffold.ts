import { spawn, spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { createServer } from 'node:net'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { expect, onTestFinished } from 'vitest'
import { install } from '../../scripts/install.ts'
import { ENV } from '../hosts/support.js'
import { cachedFolder, digest, OUTSIDE, tarball, writeFiles } from '../support/pack.js'
import { ROOT } from '../support/run.js'

const HERE = join(ROOT, 'test/init')

/** A marked file with a class and a graph, which needs no library. It prints `3 -20`. */
export const FORCE = `'use operator overloading'
import { createGraph } from 'unplugin-formula/graph'

export class Vec {
  x: number
  y: number
  constructor(x: number, y: number) {
    this.x = x
    this.y = y
  }
  [Symbol.for('+')](other: Vec) {
    return new Vec(this.x + other.x, this.y + other.y)
  }
  [Symbol.for('r*')](k: number) {
    return new Vec(k * this.x, k * this.y)
  }
}

const body = createGraph<{ mass: number; gravity: Vec; wind: Vec }>()
  .define('weight', ({ mass, gravity }) => mass * gravity)
  // In place of weight.add(wind.scale(0.5))
  .define('force', ({ wind }, { weight }) => weight + 0.5 * wind)

export const force = body.get('force', { mass: 2, gravity: new Vec(0, -10), wind: new Vec(6, 0) })
console.log(force.x, force.y) // 3 -20
`
/** An unmarked file, which plain TypeScript would refuse, since it takes `force` for a number. */
export const REPORT = `import { force } from './force'

export const report: string = \`force \${force.x.toFixed()} \${force.y.toFixed()}\`
`

function scaffolders() {
  const key = digest(fs.readFileSync(join(HERE, 'scaffolders/package-lock.json')))
  return cachedFolder(OUTSIDE, 'scaffolders', key, (draft) => {
    for (const name of ['package.json', 'package-lock.json']) {
      fs.copyFileSync(join(HERE, 'scaffolders', name), join(draft, name))
    }
    install(draft)
  })
}

export const tool = (path) => join(scaffolders(), 'node_modules', path)

/** A user's project, in a folder whose node_modules is kept from one run to the next. */
export class Scaffold {
  folder
  env

  constructor(name) {
    this.folder = join(OUTSIDE, 'scaffolds', name)
    fs.mkdirSync(this.folder, { recursive: true })
    for (const entry of fs.readdirSync(this.folder)) {
      if (entry !== 'node_modules') fs.rmSync(join(this.folder, entry), { recursive: true })
    }
    fs.rmSync(join(this.folder, 'node_modules/.cache'), { recursive: true, force: true })
    this.env = {
      ...ENV,
      NUXT_TELEMETRY_DISABLED: '1',
      ASTRO_TELEMETRY_DISABLED: '1',
      EXPO_NO_TELEMETRY: '1',
      EXPO_OFFLINE: '1',
      npm_config_prefer_offline: 'true',
      npm_config_audit: 'false',
      npm_config_fund: 'false',
    }
  }

  /** Runs a real scaffolder, whose arguments name the folder `app`. */
  generate(scaffolder, ...args) {
    const draft = fs.mkdtempSync(join(OUTSIDE, 'draft-'))
    const { status, output } = this.attempt([tool(`.bin/${scaffolder}`), ...args], draft)
    expect(status, output).toBe(0)
    fs.cpSync(join(draft, 'app'), this.folder, { recursive: true })
    fs.rmSync(draft, { recursive: true })
    return this
  }

  write(files) {
    const text = (content) =>
      typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`
    const entries = Object.entries(files).map(([name, content]) => [name, text(content)])
    writeFiles(this.folder, Object.fromEntries(entries))
    return this
  }

  read(name) {
    return fs.readFileSync(join(this.folder, name), 'utf8')
  }

  replace(name, from, to) {
    expect(this.read(name)).toContain(from)
    return this.write({ [name]: this.read(name).replace(from, to) })
  }

  /** What the README says: install, `formula init`, and the install that it names. */
  setUp() {
    // The scaffolds in CI get locked versions. The others get what a user would get today.
    if (!expect.getState().testPath.includes('.scaffold.')) {
      this.write({
        'package-lock.json': fs.readFileSync(join(HERE, 'versions/package-lock.json'), 'utf8'),
      })
    }
    if (!fs.existsSync(join(this.folder, 'package.json'))) this.write({ 'package.json': {} })
    this.run('npm', 'install', '--ignore-scripts', tarball())
    const output = this.run('npx', '--no', '--', 'formula', 'init', '--yes')
    if (output.includes('run: npm install')) this.run('npm', 'install', '--ignore-scripts')
    expect(this.run('node_modules/.bin/formula', 'init')).toContain('Nothing to change.')
    return this
  }

  attempt([command, ...args], cwd = this.folder) {
    const options = { cwd, env: this.env, encoding: 'utf8', maxBuffer: 2 ** 26 } as const
    const { status, stdout, stderr, error } = spawnSync(command, args, options)
    if (error) throw error
    return { status, output: stripVTControlCharacters(stdout + stderr) }
  }

  run(...words) {
    const { status, output } = this.attempt(words)
    expect(status, `${words.join(' ')}\n${output}`).toBe(0)
    return output
  }

  /** Each script succeeds, with no warning of ours. Gives what they printed. */
  passes(...scripts) {
    const output = scripts.map((script) => this.run('npm', 'run', '--silent', script)).join('')
    expect(output).not.toMatch(/\[(?:options|dts|declarations?)-[\w-]+\]/)
    return output
  }

  /** With `from` replaced by `to`, a script fails and names that line. */
  refuses(script, name, from = '0.5 * wind', to = '0.5') {
    const right = this.read(name)
    const line = right.slice(0, right.indexOf(from)).split('\n').length
    this.replace(name, from, to)
    const { status, output } = this.attempt(['npm', 'run', '--silent', script])
    this.write({ [name]: right })
    expect(output).toContain(`${name}(${line},`)
    expect(status).toBe(1)
    return output
  }

  /** Starts a server for this test, and gives the function that fetches a page from it. */
  async serve(words) {
    const port = await freePort()
    const [command, ...args] = words(String(port))
    const env = { ...this.env, HOST: '127.0.0.1', PORT: String(port) }
    const server = spawn(command, args, { cwd: this.folder, env, detached: true })
    let log = ''
    for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (log += text))
    onTestFinished(() => void (server.exitCode === null && process.kill(-server.pid, 'SIGKILL')))
    return async (path) => {
      for (;;) {
        expect(server.exitCode, log).toBeNull()
        const response = await fetch(`http://127.0.0.1:${port}${path}`).catch(() => undefined)
        if (response && response.status !== 503) return response.text()
        await new Promise((resolve) => setTimeout(resolve, 300))
      }
    }
  }

  /** Opens the page in dist/ in Chromium. */
  async open() {
    const { chromium } = createRequire(import.meta.url)(tool('playwright-core'))
    const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium'
    const browser = await chromium.launch({ executablePath })
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    page.setDefaultTimeout(120_000)
    await page.route('**/*', (route) => {
      const { pathname } = new URL(route.request().url())
      const path = join(this.folder, 'dist', pathname === '/' ? 'index.html' : pathname)
      return fs.existsSync(path) ? route.fulfill({ path }) : route.abort()
    })
    await page.goto('http://127.0.0.1/')
    return page
  }
}

function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address()
      server.close(() => resolve(port))
    })
  })
}

export const viteTemplate = (template, ...flags) =>
  new Scaffold([template, ...flags].join(''))
    .generate('create-vite', 'app', '--template', template, '--no-interactive', ...flags)
    .write({ 'src/force.ts': FORCE, 'src/report.ts': REPORT })
