/**
 * The grammar builds no tree. Reading an expression or a statement gives a sum of these, which is all that most of the code around it
 * asks. Where one says that there may be more to know, that code reads the packed program back.
 */
export enum Feature {
  none = 0,
  /** It may be or hold an existence check, or PHP's version. */
  check = 1,
  /** Its value may be that of an include. */
  include = 2,
  constant = 4,
  /** An operator has those three if one of its operands does. */
  carried = 7,

  /** A variable with a plain name, and an element of one. The first token is that variable. */
  variable = 8,
  element = 16,
  /** A property, or an element of one. */
  member = 32,
  globals = 64,
  /** A constant's bare name. */
  name = 128,
  boolean = 256,
  /** The code after it is never reached from it. */
  stops = 512,
  /** An assignment or an array, which is no mere loading. */
  work = 1024,
}
