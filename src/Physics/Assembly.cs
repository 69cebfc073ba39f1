// Kernels write their stack buffers before they read them, so clearing those is wasted.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
