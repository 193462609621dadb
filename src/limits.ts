/** The stated limits on what users bring. They lie well above real use; docs/input-files.md has the table. */

export const MEGABYTE = 2 ** 20;

export const LIMITS = {
  /** Flowgraphs, scenarios, side files and other JSON. */
  jsonBytes: 32 * MEGABYTE,
  /** Names, values and punctuation marks, each of which costs the parser some tens of bytes. */
  jsonTokens: 5_000_000,
  jsonDepth: 64,
  /** In one object. It spares the parsing of a file with far too many blocks. */
  jsonMembers: 20_000,
  /** Tables, listings and plug-ins. */
  textBytes: 128 * MEGABYTE,
  chipsBytes: 4 * MEGABYTE,
  coefficientBytes: 16 * MEGABYTE,
  tableLines: 2_000_000,
  tableLineCharacters: 100_000,
  /** In a NEC listing, whose lines have 132. */
  listingLineCharacters: 2000,

  expressionCharacters: 2000,
  /** A variable that uses a variable that uses another. */
  variableDepth: 100,
  /** Numbers, texts and lists in all parameters together, once variables and nested flowgraphs are filled in. */
  parameterValues: 4_000_000,

  blocks: 10_000,
  connections: 100_000,
  /** A flowgraph in a flowgraph in another. */
  flowgraphDepth: 32,

  /** A check lists this many, and then says that there are more. */
  problems: 200,

  /** One dwell or map. A run holds several at once, in 2 GB of sample memory. */
  matrixBytes: 512 * MEGABYTE,

  /** The combinations of values in a sweep, and its trials at all of them together. */
  sweepPoints: 100_000,
  sweepTrials: 10_000_000,
  /** The files that a sweep sends through a queue. */
  queuedFileBytes: 256 * MEGABYTE,

  /** The metadata of a SigMF recording, or all the headers and metadata of an archive, unpacked. */
  sigmfMetadataBytes: 128 * MEGABYTE,
  /** Zeros for lost samples: in one gap of a ZeroMQ stream, or in a recording that holds under a thousandth as many. */
  lostSamples: 2 ** 28,
  /** One ZeroMQ message. */
  messageBytes: 256 * MEGABYTE,

  targets: 10_000,
  interferers: 1000,
  /** On each side of the tested cell, along one axis. Solving for the threshold costs its square. */
  cfarReachCells: 8192,
  cfarCells: 2 ** 20,
  /** The work of emptying a resampler's filter, some seconds. Describing its noise may take a tenth of it. */
  resamplerProducts: 1e10,
  correlationLags: 2 ** 24,
} as const;
