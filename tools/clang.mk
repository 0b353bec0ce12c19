# As on macOS: clang, without OpenMP.
CC = clang
CFLAGS = -g -O2 -Wall -Wextra -pedantic -Werror
SHLIB_OPENMP_CFLAGS =
