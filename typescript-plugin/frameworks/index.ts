import { mayHoldDirective } from '../../src/compiler/directives.js'
import { overridesFor, type Goal, type Outcome } from '../engines/engine.js'
import { isError, ownProblem, refusal, shortPath, type Problem } from '../engines/problems.js'
import {
  frameworkOf,
  FRAMEWORKS,
  importedComponents,
  readTsconfig,
  type Framework,
} from './components/discovery.js'
import type { EjectReply } from '../rewrites/eject-program.js'
import type { ComponentOutcome, ComponentProject } from '../service/driver.js'
import { findTool, toolFailure, TOOLS } from './check/tools.js'

export { importedComponents, listComponents } from './components/discovery.js'

/** Checks a project with the tooling of each framework whose components it has. */
export async function checkWithComponents(project: ComponentProject, goal: Goal): Promise<Outcome> {
  const { config, files, rootFiles } = project
  let components = [...project.components, ...importedComponents(rootFiles, config, files)]
  if (components.length === 0 || project.hasContentMappers) {
    const outcome = project.plain(goal)
    const roots = new Set(rootFiles)
    const others = outcome.sources.filter((source) => !roots.has(source))
    // A component is among the sources only if a content mapper handles it. That gives its
    // operators their native types, which is correct only if it is unmarked.
    const sources = new Set(outcome.sources)
    components = [...components, ...importedComponents(others, config, files)].filter(
      (file) => !sources.has(file) || mayHoldDirective(files.ask('text', file) ?? ''),
    )
    if (components.length === 0) return outcome
  }

  const frameworks = FRAMEWORKS.filter((name) => components.some((one) => isOf(name, one)))
  const [leader] = frameworks
  const outcomes: Outcome[] = []
  for (const framework of frameworks) {
    const own = [...new Set(components.filter((one) => isOf(framework, one)))]
    const isLeader = framework === leader
    const outcome = await check(framework, { ...project, components: own }, goal, isLeader)
    // Keep each tool's problems for its own components only. It has just rough types for another
    // framework's.
    const isItsOwn = ({ place }: Problem) => {
      const owner = place && frameworkOf(place.file)
      return owner && frameworks.includes(owner) ? owner === framework : isLeader || !place
    }
    outcomes.push({ ...outcome, problems: outcome.problems.filter(isItsOwn) })
  }
  if (leader !== 'vue') outcomes.push(plainOutputs(project, goal))
  return {
    problems: outcomes.flatMap(({ problems }) => problems),
    outputs: outcomes.flatMap(({ outputs }) => outputs),
    sources: outcomes.flatMap(({ sources }) => sources),
    isVolatile: outcomes.some(({ isVolatile }) => isVolatile),
  }
}

/** Has the tooling of each framework eject its own components, of those that `eject` names. */
export async function ejectComponents(project: ComponentProject): Promise<EjectReply[]> {
  const replies: EjectReply[] = []
  for (const framework of FRAMEWORKS) {
    const files = project.eject!.files.filter((one) => isOf(framework, one))
    if (files.length === 0) continue
    const own = { ...project, components: files, eject: { ...project.eject!, files } }
    replies.push(...((await check(framework, own, 'nothing', true)).ejected ?? []))
  }
  return replies
}

const isOf = (framework: Framework, file: string) => frameworkOf(file) === framework

async function check(
  framework: Framework,
  project: ComponentProject,
  goal: Goal,
  isLeader: boolean,
): Promise<ComponentOutcome> {
  const { config, files, installation, components } = project
  const about = { file: shortPath(components[0]!), tool: TOOLS[framework] }
  if (installation.isNative) {
    throw refusal('component-tool-needs-classic', { ...about, version: installation.version })
  }
  const tool = findTool(framework, config, files)
  if (!tool) {
    // A missing tool is only a warning while none of its components is marked, since `astro check`
    // skips islands too.
    const isMarked = (file: string) => mayHoldDirective(files.ask('text', file) ?? '')
    if (isLeader || components.some(isMarked)) throw refusal('component-tool-missing', about)
    const warning = { ...ownProblem('component-tool-missing', about), category: 'warning' as const }
    return { problems: [warning], outputs: [], sources: [] }
  }
  try {
    return framework === 'vue'
      ? (await import('./check/vue.js')).checkVue(project, tool, isLeader ? goal : 'nothing')
      : await (await import('./check/parent.js')).checkInChild(framework, project, tool)
  } catch (error) {
    throw toolFailure(tool, config, error)
  }
}

/** The tools of Svelte and Astro only check, so TypeScript alone builds the plain files. */
function plainOutputs({ config, files, plain }: ComponentProject, goal: Goal): Outcome {
  const options = readTsconfig(config, files).compilerOptions
  if (options.noEmit || overridesFor(goal, options).noEmit) {
    return { problems: [], outputs: [], sources: [] }
  }
  const outcome = plain(goal)
  // TypeScript's errors here may come from the missing types of components. They are reported only
  // if they prevented the output.
  return {
    ...outcome,
    problems: outcome.outputs.length > 0 ? [] : outcome.problems.filter(isError),
  }
}
