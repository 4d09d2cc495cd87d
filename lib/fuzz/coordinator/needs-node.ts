/** Workers run under Node's permission model, and speak to the coordinator in V8's own format. Bun has neither. */
export const NEEDS_NODE = 'It needs Node, and this is Bun.'
