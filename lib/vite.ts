export { arbitype } from './plugin/plugin.js'
