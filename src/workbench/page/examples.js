// What the fields of each built-in pack start with.

const PENN = "(S (NP-SBJ (DT The) (NN girl))\n   (VP (VBD drew)\n       (NP (DT a) (NN picture))\n       (PP (IN in) (NP (DT the) (NN room)))))";

const ENGLISH = [
  ["The", "the", "DET", 2, "det"],
  ["girl", "girl", "NOUN", 3, "nsubj"],
  ["drew", "draw", "VERB", 0, "root"],
  ["a", "a", "DET", 5, "det"],
  ["picture", "picture", "NOUN", 3, "obj"],
]
  .map(([form, lemma, tag, head, relation], at) => [at + 1, form, lemma, tag, "_", "_", head, relation, "_", "_"].join("\t"))
  .join("\n");

/** @type {Map<string, { text: string, target?: string, alignment?: string }>} */
export const EXAMPLES = new Map([
  ["sa-gillon", { text: "[S [NP1s raama.h ]\n   [VP [NP2 [AP2 ghoram ] vanam ]\n       gacchati ] ]" }],
  ["en-ud", { text: PENN }],
  ["en-collins", { text: PENN }],
  ["sa-samasa", { text: "sumitrānandavardhanaḥ" }],
  ["en-hi", { text: ENGLISH, target: "लड़की ने एक चित्र बनाया", alignment: "1-0 2-4 3-2 4-3" }],
  ["en-fr", { text: ENGLISH, target: "La fille a fait un dessin", alignment: "0-0 1-1 2-3 3-4 4-5" }],
]);
