# Tasks for contributors. Users need none of this: see the README for the ordinary R routes.

LIBRARY := $(CURDIR)/.build/library
TARBALL := .build/tukeyfy_$(shell sed -n 's/^Version: //p' DESCRIPTION).tar.gz
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))

C_FLAGS = $(shell R CMD config --cppflags) -fopenmp -Isrc \
	$(shell sed -n 's/^PKG_CPPFLAGS = //p' src/Makevars)
C_WARNINGS := -Wall -Wextra -Werror -pedantic -Wshadow -Wconversion -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes
INSTRUMENTED := TUKEYFY_INSTRUMENTED=true OPENBLAS_NUM_THREADS=1

.NOTPARALLEL:
.PHONY: demo test install test-deps dev-deps docs docs-current lint warnings tarball check \
	check-newest test-clang platforms sanitize torture stress valgrind benchmark \
	benchmark-compilers reproduce site clean

demo: install
	Rscript tools/demo.R

test: test-deps install
	Rscript tools/test.R

install:
	tools/install-deps.sh base
	R CMD INSTALL --preclean --clean --library=$(LIBRARY) .

test-deps:
	tools/install-deps.sh test

dev-deps:
	tools/install-deps.sh dev

docs:
	Rscript -e 'roxygen2::roxygenise(load_code = "source")'

docs-current:
	rm -rf .build/docs && mkdir -p .build/docs && cp -r DESCRIPTION NAMESPACE R .build/docs
	Rscript -e 'roxygen2::roxygenise(".build/docs", load_code = "source")' 2> .build/docs.log
	diff -u NAMESPACE .build/docs/NAMESPACE && diff -ru -x figures man .build/docs/man

lint: install
	Rscript tools/lint.R
	clang-format --dry-run --Werror src/*.c src/*/*.[ch] tools/driver/*.[ch]
	ls src/*.c src/*/*.c | xargs -P 2 -I{} clang-tidy --quiet {} -- $(filter-out -fopenmp,$(C_FLAGS)) 2> /dev/null

warnings:
	for standard in c99 c2x; do \
	  ls src/*.c src/*/*.c | xargs -P 2 -n 1 gcc -std=$$standard -O2 -S -o /dev/null $(C_WARNINGS) $(C_FLAGS) \
	    || exit 1; \
	done

tarball:
	mkdir -p .build && cd .build && R CMD build ..

check: tarball
	Rscript tools/check.R $(TARBALL)

check-newest: tarball install
	tools/check-newest.sh $(TARBALL)

test-clang: test-deps
	tools/install-deps.sh clang
	mkdir -p .build/clang
	R_MAKEVARS_USER=$(CURDIR)/tools/clang.mk \
	  R CMD INSTALL --preclean --clean --library=.build/clang .
	R_LIBS=$(CURDIR)/.build/clang:$(R_LIBS) Rscript tools/test.R

# The core alone, built for other systems and processors, and run in emulators.
platforms:
	tools/install-deps.sh platforms
	tools/platforms.sh $(ONLY)

# The tests under AddressSanitizer and UBSan. R itself never frees, so leaks are left to valgrind.
sanitize:
	mkdir -p .build/sanitized
	R_MAKEVARS_USER=$(CURDIR)/tools/sanitize.mk \
	  R CMD INSTALL --preclean --clean --no-test-load --no-docs --library=.build/sanitized .
	R_LIBS=$(CURDIR)/.build/sanitized:$(R_LIBS) $(INSTRUMENTED) ASAN_OPTIONS=detect_leaks=0 \
	  LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
	  Rscript tools/test.R

torture: install
	Rscript tools/torture.R

# A long randomised run: hostile data for every function, then many more property tests.
stress: install
	Rscript tools/stress.R
	TUKEYFY_TEST_SCALE=10 Rscript tools/test.R 'search|exact|properties|triangle|pictures'

valgrind: install
	$(INSTRUMENTED) R --vanilla --quiet --file=tools/valgrind.R -d \
	  "valgrind --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=definite --show-leak-kinds=definite"

benchmark: install
	tools/install-deps.sh benchmark
	OPENBLAS_NUM_THREADS=1 Rscript inst/benchmarks/run.R $(ONLY)

benchmark-compilers:
	tools/install-deps.sh clang
	OPENBLAS_NUM_THREADS=1 Rscript inst/benchmarks/compilers.R

reproduce: test-deps install
	OPENBLAS_NUM_THREADS=1 Rscript inst/paper/reproduce.R data .build/paper

site: install
	tools/install-deps.sh site
	Rscript tools/site.R

clean:
	rm -rf .build src/*.o src/*/*.o src/*.so
