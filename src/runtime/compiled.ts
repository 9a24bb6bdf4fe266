// The compiler removes this import from a marked file, so it is loaded only where that did not run.
throw new Error(
  "A file that imports 'unplugin-formula/compiled' was not compiled, so its operators would be native. " +
    "Give it the directive 'use operator overloading', and add the plugin to the tool that runs it: " +
    "'npx unplugin-formula init' sets that up.",
)

export {}
