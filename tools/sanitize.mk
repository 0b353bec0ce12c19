SANITIZERS = -fsanitize=address,undefined,float-cast-overflow
CFLAGS = -g -O2 -fno-omit-frame-pointer -fno-sanitize-recover=all $(SANITIZERS)
LDFLAGS = $(SANITIZERS)
