// The bounds under which the subroutines of the samples and the library are proved, as `--arg` takes them.
// A subroutine that is not listed is tried with none.
export const bounds = {
  'library/array.r': {
    reverse: 'array=[any]*16 count=0..16',
    rotate: 'array=[any]*8 count=0..8',
    copy: 'source=[any]*16 target=[0]*16 count=0..16',
  },
  'library/stack.r': {
    push: 'stack=[any]*16 depth=0..15',
    pop: 'stack=[any]*16 depth=0..16',
  },
  'library/arithmetic.r': { '_take-square': 'root=0' },
  'library/packing.r': {
    'pack-bytes': 'bytes=[0..255]*16 words=[0]*4 count=0..16',
    'unpack-bytes': 'words=[any]*4 bytes=[0]*16 count=0..16',
    'pack-halves': 'halves=[0..65535]*16 words=[0]*8 count=0..16',
    'unpack-halves': 'words=[any]*8 halves=[0]*16 count=0..16',
    'pack-byte-pairs': 'bytes=[0..255]*16 halves=[0]*8 count=0..16',
    'unpack-byte-pairs': 'halves=[any]*8 bytes=[0]*16 count=0..16',
    _pack: 'unpacked=[0..255]*8 packed=[0]*8 count=0..8 width=3..4 group=0..1',
  },
  'library/buffer.r': {
    'buffer-append': 'buffer=[0]*16 cursor=0..8 text=any,any,0',
    'buffer-append-line': 'buffer=[0]*16 cursor=0..7 text=any,any,0',
    'buffer-take': 'buffer=[any]*16 cursor=0..8 target=[0]*8 count=0..8',
    'buffer-find': 'buffer=[any]*16 end=0..16',
    'buffer-find-back': 'buffer=[any]*16 cursor=0..16',
    '_text-length': 'text=any,any,any,0 count=0',
  },
  'samples/bennett.r': {
    'collatz-step': 'n=1..1000000 notes=0 note-count=0..599',
    'collatz-length': 'n=1..200 notes=0 note-count=0',
    show: 'n=1..200 notes=0 note-count=0',
  },
  'samples/bennett-trade.r': {
    advance: 'room=[0]*128 parts=2..3 levels=0..2',
    show: 'parts=2..3 levels=0..2 kept=0',
  },
  'samples/digits.ja': { split: 'n=0..50 base=2..10 digits=nil' },
  'samples/hanoi.ja': {
    move: 'source=<0..9,10..99] target=<any]',
    solve: 'discs=0..4 source=<1,2,3,4] target=nil spare=nil moves=0..1000000',
  },
  'samples/move-to-front.ja': {
    find: 'table=0,1,2,3,4,5,6,7 symbol=0..7 place=0',
    encode_one: 'table=0,1,2,3,4,5,6,7 symbol=0..7',
    round_trip: 'text=[0..7]*3',
  },
  'samples/ripples.ja': {
    pull: 'height={{-1000000..1000000}*5}*5 speed={{-1000000..1000000}*5}*5',
    add_row: 'row={-1000000000..1000000000}*16 added={-1000000000..1000000000}*16',
    run: 'height={{-1000..1000}*5}*5 speed={{-1000..1000}*5}*5 ticks=0..4',
    draw: 'height={{any}*5}*5',
  },
  'samples/factor.r': {
    'least-factor': 'n=0..250',
    factor: 'n=1..250 stack=[0]*8 count=0',
    show: 'number=1..250',
  },
  'samples/multiplication.r': { show: 'a=0..255 b=0..255' },
  'samples/lattice-gas.r': { run: 'steps=0..10' },
  'samples/parts/cipher.r': {
    pad: 'bytes=[0]*24 size=0..16',
    encrypt: 'bytes=0..255,0..255,0..255,0..255,0..255,0,0,0 size=5',
  },
  'samples/parts/files.r': {
    'read-file': 'size=0 room=3..1000000',
    'write-file': 'bytes=[any]*16 size=0..16',
  },
  'samples/parts/run-length.r': {
    'take-run': 'text=[0..255]*8 size=8 at=0..7 count=0 byte=0',
    encode: 'text=[0..255]*4 size=0..4 code=[0]*8 code-size=0',
  },
  'samples/schroedinger.r': {
    'set-up': 'well=0 density=0',
    advance: 'steps=0..2',
    show: 'density=0..1342177279',
  },
  'samples/sort.r': { sort: 'values=[any]*5 order=[0]*5 count=0..5' },
  'samples/wavelet.r': {
    lift: 'count=16 gap=1..2',
    transform: 'count=16 levels=0..4',
  },
};

/** A proof takes the words that a subroutine reads as given. */
export const inputs = { 'read-file': [3, 7, 8, 9] };
