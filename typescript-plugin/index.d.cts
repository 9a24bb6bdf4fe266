/** The editor plugin. List it under `compilerOptions.plugins`; tsserver calls it. */
declare function plugin(modules: { typescript: any }): { create(info: any): any }

export = plugin
