import { expect, test } from "vitest";
import { followLines } from "../../src/editor/state/moved-lines";

test.for([
  ["a\nB\nc", [1, 2, 3]],
  ["new\na\nb\nc", [2, 3, 4]],
  ["a\r\nc", [1, undefined, 2]],
  ["a\nb1\nb2\nc", [1, 2, 4]],
] as const)("the lines a, b and c are followed into %j", ([after, lines]) => {
  expect([1, 2, 3].map(followLines("a\nb\nc", after))).toEqual(lines);
});
