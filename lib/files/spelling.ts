import path from 'node:path'

/**
 * A path with the start that it shares with `model` spelt as there. On Windows git and links say `C:\` where a shell
 * may say `c:\`, and paths that are compared as text would then have nothing in common.
 */
export function speltLike(file: string, model: string, system: path.PlatformPath = path): string {
  return system.resolve(model, system.relative(model, file))
}
