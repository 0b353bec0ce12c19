// On Windows, gcc spills 32-byte vectors with aligned moves to a stack that is aligned only to 16.
// These macros have the assembler write the unaligned moves, which are as fast. Its own option for
// that needs binutils 2.38, and a flag that R counts as not portable.
#ifndef TUKEYFY_KERNELS_UNALIGNED_H
#define TUKEYFY_KERNELS_UNALIGNED_H

#if defined(_WIN32) && defined(__x86_64__) && !defined(__clang__)
#define ASSEMBLE_AS(from, to) __asm__(".macro " #from " all:vararg\n" #to " \\all\n.endm")
ASSEMBLE_AS(vmovaps, vmovups);
ASSEMBLE_AS(vmovapd, vmovupd);
ASSEMBLE_AS(vmovdqa, vmovdqu);
#endif

#endif
