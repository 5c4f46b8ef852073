/**
 * Stands in for `mathjs/number` in the bundles. It is mathjs's own parser, put together without the type
 * dispatch and the functions that only evaluation needs, which are large and slow to start.
 * Plain JavaScript, since mathjs has no types for its factories.
 */
import * as mathjs from "mathjs/number";

/** The parser and its number reader are only ever given text. */
const typed = Object.assign((_name, signatures) => signatures.string, {
  addConversion: () => {},
  referToSelf: () => {},
});

/** In the order that they depend on each other. */
export const parseDependencies = {
  number: mathjs.createNumber,
  numeric: mathjs.createNumeric,
  Node: mathjs.createNode,
  AccessorNode: mathjs.createAccessorNode,
  ArrayNode: mathjs.createArrayNode,
  AssignmentNode: mathjs.createAssignmentNode,
  BlockNode: mathjs.createBlockNode,
  ConditionalNode: mathjs.createConditionalNode,
  ConstantNode: mathjs.createConstantNode,
  FunctionAssignmentNode: mathjs.createFunctionAssignmentNode,
  IndexNode: mathjs.createIndexNode,
  ObjectNode: mathjs.createObjectNode,
  OperatorNode: mathjs.createOperatorNode,
  ParenthesisNode: mathjs.createParenthesisNode,
  RangeNode: mathjs.createRangeNode,
  RelationalNode: mathjs.createRelationalNode,
  SymbolNode: mathjs.createSymbolNode,
  FunctionNode: mathjs.createFunctionNode,
  parse: mathjs.createParse,
};

export function create(factories) {
  const unused = { math: {}, mathWithTransform: {}, subset: {}, size: {}, isBounded: {}, ResultSet: {} };
  const made = { ...unused, typed, config: { number: "number" } };
  for (const [name, factory] of Object.entries(factories)) made[name] = factory(made);
  return made;
}
