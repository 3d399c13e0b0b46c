"""Saves the hex values on standard input as other tools do. The argument is their width in bits.

It prints a line for each file: its name, `hard` or `soft`, and the options that it needs.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np

width = int(sys.argv[1])
words = [int(line, 16) for line in sys.stdin]
digits, size = -(-width // 4), -(-width // 8)
hexes = [f"{word:0{digits}x}" for word in words]
bits = np.array([[int(bit) for bit in f"{word:0{width}b}"] for word in words], dtype=np.uint8)
packed = np.packbits(bits).tobytes()
ratios = (1.0 - 2.0 * bits) * np.random.default_rng(1).uniform(0.5, 1.5, bits.shape)
unsigned = np.round(127.5 - 80 * ratios).astype(np.uint8)


def save(name, options, contents, kind="hard"):
    if callable(contents):
        contents(name)
    else:
        Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
    print(name, kind, options)


def soft(name, options, contents):
    save(name, options, contents, "soft")


def lines(pattern, end="\n"):
    values = zip(words, hexes)
    return "".join(pattern.format(i=i, w=w, h=h) + end for i, (w, h) in enumerate(values))


def table(rows, separator):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def dump(command):
    return subprocess.run(command.split(), input=packed, capture_output=True, check=True).stdout


save("decimal.txt", "--input-format dec", lines("{w}"))
save("array.c", "", f"static const word_t words[{len(words)}] = {{\n{lines('  {w}ull,')}}};\n")
save("list.py", "", f"words = {words}\n")
save("literals.vhd", "", f"-- words\nconstant W : rom := (\n{lines('16#{h}#, -- {i}')});\n")
save("strings.vhd", "", lines('X"{h}"'))
save("header.csv", "--header yes", "FACE\r\n" + lines("{h}", "\r\n"))
save("titles.csv", "", "Bench run 4\n2026-01-05, second try\n\nword\n" + lines("{h}"))
save("latin1.csv", "", ("Messgröße;\n;\nWörter;\n" + lines("{h};")).encode("latin-1"))
save("series.csv", "", ",0\n" + lines("{i},{h}"))
save("spaced_series.csv", "", ",0,\n,,\n" + lines("{i},{h},"))
save("index.tsv", "", ("Run\t\nIndex\tword\n" + lines("{i}\t{h}")).encode("utf-16"))
save("numbered.txt", "--column 2", lines("{i}  {h}  ok"))
save("notes.csv", "--column Word", "Log\nnote;word;n\n" + lines('"a;\n#{i} ""b""";{h};1'))
ila = f"Sample in Buffer,TRIGGER,u/rx_word[{width - 1}:0],rx_valid\nRadix - UNSIGNED,UNSIGNED,"
for radix, pattern in [("HEX", "{h}"), ("UNSIGNED", "{w}"), ("BINARY", "{w:b}")]:
    rows = lines("{i},0," + pattern + ",1")
    save(f"ila_{radix}.csv", "--column rx_word", f"{ila}{radix},HEX\n{rows}")
for radix, pattern in [(16, "{h}"), (10, "{w}"), (2, "{w:b}")]:
    vector = lines(pattern, ",\n")[:-2]
    head = f"; 8 words\nMEMORY_INITIALIZATION_RADIX = {radix};\nmemory_initialization_vector ="
    save(f"radix_{radix}.coe", "", f"{head}\n{vector};\n")
for radix, pattern in [("HEX", "{h}"), ("UNS", "{w}"), ("BIN", "{w:b}"), ("OCT", "{w:o}")]:
    head = f"-- words\nWIDTH={width}; % bits %\nADDRESS_RADIX=HEX;\nDATA_RADIX={radix};\n"
    save(f"{radix}.mif", "", f"{head}CONTENT BEGIN\n{lines('{i:X} : ' + pattern + ';')}END;\n")

save("matrix.txt", "--input-format bits", lambda name: np.savetxt(name, bits))
save("flat.txt", "--input-format bits", lambda name: np.savetxt(name, bits.ravel(), "%d"))
save("tuples.txt", "", "".join(f"{tuple(row)}\n" for row in bits.tolist()))
names = [f"b{i}" for i in range(width)]
frame = [["", *names], *([i, *row] for i, row in enumerate(bits.astype(bool)))]
save("frame.csv", "--input-format bits", table(frame, ","))
stream = "101" + "".join(map(str, bits.ravel()))
wrapped = "\n".join(stream[at : at + 50] for at in range(0, len(stream), 50))
save("wrapped.txt", "--input-format bits --offset 3", wrapped)
save("unpacked.u8", "--input-format unpacked", bits.tobytes())
save("packed.bin", "--input-format raw --no-padding", packed)
lowest_first = np.packbits(bits, bitorder="little").tobytes()
save("lsb.bin", "--input-format raw --no-padding --lsb-first", lowest_first)
little = b"".join(word.to_bytes(size, "little") for word in words)
save("little.bin", "--input-format raw --little-endian", little)
wide = b"".join(word.to_bytes(16, "big") for word in words)
save("wide.bin", "--input-format raw --word-bytes 16", wide)
save("spaced.txt", "--input-format hex-bytes", packed.hex(" "))
save("colons.txt", "--input-format hex-bytes", packed.hex(":").upper())
for command in ["xxd", "xxd -u -g1 -c7", "xxd -g4", "xxd -b", "hexdump -C", "od -Ax -tx1z"]:
    save(command.replace(" ", "") + ".txt", "", dump(command))
for command in ["xxd -p", "xxd -i -n words", "od -tx1"]:
    save(command.replace(" ", "") + ".txt", "--input-format hex-bytes", dump(command))

save("bits.npy", "", lambda name: np.save(name, bits))
save("fortran.npy", "", lambda name: np.save(name, np.asfortranarray(bits.astype(float))))
save("bools.npy", "", lambda name: np.save(name, bits.ravel().astype(bool)))
if width <= 64:
    for order in "<>":
        array = np.array(words, dtype=f"{order}u{1 << (size - 1).bit_length()}")
        save(f"words_{ord(order)}.npy", "", lambda name, array=array: np.save(name, array))
    save("repr.txt", "", repr(array.astype(np.uint64)))
if width <= 53:
    save("floats.txt", "--input-format dec", lambda name: np.savetxt(name, words))

for dtype in ["<f8", ">f4", "<f2", "<i2"]:
    array = (20 * ratios).astype(dtype)
    soft(f"soft_{dtype[1:]}.npy", "--soft", lambda name, array=array: np.save(name, array))
soft("soft_flat.txt", "--soft", lambda name: np.savetxt(name, ratios.ravel()))
rows = [[i, *row] for i, row in enumerate(ratios.round(2))]
soft("soft_frame.csv", "--soft", table([["", *range(width)], *rows], ","))
german = table([["Messung 4"], ["Nr", *names], *rows], ";").replace(".", ",")
soft("soft_german.csv", "--soft --decimal-comma", german)
column = table([["t", "llr", "gain"], *([i, x, 1] for i, x in enumerate(ratios.ravel()))], ",")
soft("soft_column.csv", "--soft --column llr", column)
soft("soft_unsigned.txt", "--soft --unsigned 255", table(unsigned, " "))
soft("soft.u8", "--soft --input-format u8", unsigned.tobytes())
soft("soft.i8", "--input-format i8", (80 * ratios).astype(np.int8).tobytes())
soft("soft.i16", "--input-format i16", (8000 * ratios).astype("<i2").tobytes())
soft("soft.u16", "--input-format u16", (257 * unsigned.astype("<u2")).tobytes())
soft("soft.cf32", "--input-format cf32", (ratios + 0.1j * ratios[::-1]).astype("<c8").tobytes())
late = np.append([0.5, -0.5], -ratios).astype("<f4").tobytes()
soft("soft.f32", "--soft --input-format f32 --positive 1 --offset 2", late)
