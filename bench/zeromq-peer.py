"""GNU Radio's end of bench/zeromq.ts: takes a stream from one address, and sends its conjugate to another.

Usage: zeromq-peer.py push|pub|rep PASS_TAGS FROM TO. It starts at the first line of its standard input, and stops at the end.
"""
import sys

import pmt
from gnuradio import blocks, gr, zeromq

pattern, pass_tags, source_address, sink_address = sys.argv[1:]
Source, Sink = {
    'push': (zeromq.pull_source, zeromq.push_sink),
    'pub': (zeromq.sub_source, zeromq.pub_sink),
    'rep': (zeromq.req_source, zeromq.rep_sink),
}[pattern]
options = dict(timeout=100, pass_tags=pass_tags == 'true', **({'key': 'iq'} if pattern == 'pub' else {}))

# Tags of every kind of value, which the other end must step over to find the samples.
values = [pmt.to_pmt(value) for value in ({'a': 1, 'b': [2.0, 'c']}, (True, None), 1j)] + [pmt.from_long(2**40)]
for kind in 'u8 s8 u16 s16 u32 s32 f32 f64 c32 c64'.split():
    values.append(getattr(pmt, f'init_{kind}vector')(3, [1, 2, 3]))
tags = [gr.python_to_tag({'offset': 7, 'key': pmt.intern('other'), 'value': value}) for value in values]

graph = gr.top_block()
product = blocks.multiply_cc()
source, sink = Source(8, 1, source_address, **options), Sink(8, 1, sink_address, **options)
graph.connect(source, blocks.conjugate_cc(), product, sink)
graph.connect(blocks.vector_source_c([1] * 2**20, True, 1, tags), (product, 1))
print('ready', flush=True)
sys.stdin.readline()
graph.start()
sys.stdin.read()
graph.stop()
