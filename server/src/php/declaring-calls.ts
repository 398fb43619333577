/** PHP's functions that declare a name, with the places and names of the parameters that give that name and its value. */
export const DECLARING = {
  define: { kind: 'constant', name: [0, 'constant_name'], value: [1, 'value'] },
  class_alias: { kind: 'class', name: [1, 'alias'], value: [0, 'class'] },
} as const;
