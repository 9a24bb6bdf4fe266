// The one file has no tsconfig, and so no aliases for its imports.
export const getTsconfig = () => null
export const createPathsMatcher = () => null
