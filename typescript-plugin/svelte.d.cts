/** For Node's `--require`, ahead of Svelte's language server. */
export {}
