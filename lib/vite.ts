export { arbitype } from './testing/plugin/plugin.js'
