// Tests on the text alone, which a host can make without loading the compiler.

/**
 * Matches every directive and near miss, and the import of a preset, which a typed build may drop.
 * Hosts can test it without calling us.
 */
export const MAY_MATTER =
  /['"`](?:\s*[Uu][Ss][Ee][^'"`\n]{10,30}|unplugin-formula\/presets\/\w+)['"`]/

/** A directive that turns something on, spelt right. */
export const MARK = /(['"])use (?:operator overloading|computation graph)\1/

/** Files that hold no program, so that a directive in one is only text. */
export const DATA_FILE =
  /\.(?:json[c5]?|map|txt|csv|ya?ml|toml|xml|[sp]?css|sass|less|styl|svg|a?png|jpe?g|gif|webp|avif|ico|woff2?|[to]tf|mp[34]|webm|wasm|node)$/i
