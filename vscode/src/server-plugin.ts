// tsserver loads this under the name of the package's own plugin. It skips an extension's plugin
// that the tsconfig lists too, and looks for that entry here first, so one copy applies, once.
import { join } from 'node:path'
import type ts from 'typescript'
import { bundledCopy, projectCopy, type Copy } from './copies.js'

const ENTRY = 'unplugin-formula/typescript-plugin'
/** This file is packed as node_modules/unplugin-formula/typescript-plugin/index.js. */
const EXTENSION = join(__dirname, '../../..')

/** A reload of the tsconfig must meet the same copy: only that one knows that it has applied. */
const factories = new WeakMap<ts.server.Project, ts.server.PluginModuleFactory>()

function factoryFor(project: ts.server.Project): ts.server.PluginModuleFactory {
  const log = (text: string) => project.projectService.logger.info(`unplugin-formula: ${text}`)
  const load = ({ require, description }: Copy) => {
    const factory = require(ENTRY)
    log(`${project.getProjectName()} uses ${description}`)
    return factory
  }
  const own = projectCopy(project.getCurrentDirectory())
  try {
    // The plugin loads its parser late, and an install made on another platform has none that runs.
    own?.require('oxc-parser')
    if (own) return load(own)
  } catch (error) {
    log(`cannot load ${own?.description}: ${error}`)
  }
  return load(bundledCopy(EXTENSION))
}

const plugin: ts.server.PluginModuleFactory = (modules) => {
  let chosen: ts.server.PluginModule | undefined
  return {
    create(info) {
      if (!factories.has(info.project)) factories.set(info.project, factoryFor(info.project))
      chosen = factories.get(info.project)!(modules)
      return chosen.create(info)
    },
    getExternalFiles: (project, level) => chosen?.getExternalFiles?.(project, level) ?? [],
  }
}

export default plugin
