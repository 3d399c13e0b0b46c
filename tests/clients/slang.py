"""Elaborates the Verilog files given as arguments with slang. Any error fails."""

import sys

from pyslang import DiagnosticEngine
from pyslang.ast import Compilation
from pyslang.syntax import SyntaxTree

compilation = Compilation()
for path in sys.argv[1:]:
    compilation.addSyntaxTree(SyntaxTree.fromFile(path))
diagnostics = compilation.getAllDiagnostics()
print(DiagnosticEngine.reportAll(compilation.sourceManager, diagnostics))
print("tops:", *sorted(top.name for top in compilation.getRoot().topInstances))
sys.exit(any(diagnostic.isError() for diagnostic in diagnostics))
