EXTENSION = minpu
RELEASE := $(shell sed -n 's/^  "version": "\(.*\)",/\1/p' META.json)

MODULE_big = minpu
OBJS = $(patsubst %.c,%.o,$(sort $(wildcard src/*/*.c src/*/*/*.c)))
DATA = $(wildcard sql/minpu--*.sql)
REGRESS = readme reference algorithm
EXTRA_CLEAN = build src/report/page.inc $(OBJS:.o=.d)

# Fused multiply-adds would make answers differ between processors.
PORTABLE_CFLAGS = -std=gnu11 -ffp-contract=off -Wall -Wextra -Wshadow $(if $(WERROR),-Werror)
PG_CPPFLAGS = -Isrc -isystem $(includedir_server) '-DPGDLLEXPORT=__attribute__((visibility("default")))'
CUSTOM_COPT = $(PORTABLE_CFLAGS) -Wno-declaration-after-statement -fvisibility=hidden -MMD -MP
# Nothing here gains from being inlined by the JIT compiler.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))
ifdef PGXS
include $(PGXS)
-include $(OBJS:.o=.d)
else
all install installcheck clean:
	$(error $(PG_CONFIG) was not found. On Debian, script/install-packages server installs it)
endif

# The targets below install the Debian packages that they need, so they work without pg_config.
.PHONY: demo test test-c test-sql test-clients test-valgrind test-deb test-conda fuzz bench figures
.PHONY: lint dist plugin deb conda install-command packages

demo:
	@script/install-packages server command
	@script/demo demo

test:
	@script/install-packages server test
	@$(MAKE) --no-print-directory test-c test-sql

test-c: build/run-tests
	build/run-tests

test-sql:
	@script/with-cluster script/test-sql

test-clients:
	@script/install-packages server command test clients package
	@script/with-cluster --cron /usr/bin/python3 -m pytest -q -p no:cacheprovider test/clients

test-valgrind:
	@script/install-packages server test valgrind
	@script/with-cluster --valgrind script/test-sql

# This one installs the package on the system, so run it with script/in-chroot.
test-deb: deb demo
	@packaging/test-deb $(RELEASE)

test-conda: conda demo
	@packaging/conda/test

fuzz:
	@script/install-packages fuzz
	@$(MAKE) --no-print-directory build/fuzz
	build/fuzz -max_total_time=$(or $(SECONDS),60) -max_len=2048 -artifact_prefix=build/

bench:
	@script/install-packages server bench $(if $(filter plugin,$(ARGS)),test clients)
	@bench/run $(ARGS)

figures:
	@script/install-packages server command clients package
	@script/draw-figures doc

lint:
	@script/install-packages server lint
	@script/lint

packages:
	@script/install-packages $(GROUPS)

dist:
	@script/install-packages package
	@packaging/make-dist $(RELEASE)

plugin:
	@script/install-packages package
	@packaging/make-plugin $(RELEASE)

deb:
	@script/install-packages server package
	@packaging/make-deb $(RELEASE)

conda:
	@packaging/conda/build $(RELEASE) $(or $(POSTGRESQL),16)

PREFIX ?= /usr/local
COMMAND_PYTHON ?= /usr/bin/python3
COMMAND_DIR = $(DESTDIR)$(PREFIX)/share/minpu/command

install-command:
	install -d '$(COMMAND_DIR)' '$(DESTDIR)$(PREFIX)/bin'
	install -m 644 command/*.py '$(COMMAND_DIR)'
	sed '1s|/usr/bin/python3|$(COMMAND_PYTHON)|' command/minpu >'$(COMMAND_DIR)/minpu'
	chmod 755 '$(COMMAND_DIR)/minpu'
	ln -sf ../share/minpu/command/minpu '$(DESTDIR)$(PREFIX)/bin/minpu'

# The report's page, as the bytes of a C array.
src/report/page.inc: src/report/page.html
	od -An -v -td1 $< | sed 's/-*[0-9][0-9]*/&,/g' >$@

src/report/report.o build/src/report/report.o build/fuzz lint: src/report/page.inc

# All below src/pg runs without a server.
PORTABLE_SOURCES = $(filter-out src/pg/%,$(OBJS:.o=.c))
SANITIZE = -O1 -g -DMINPU_ASSERTIONS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

build/%.o: %.c $(wildcard src/*/*.h src/*/*/*.h test/c/*.h)
	@mkdir -p $(@D)
	@$(CC) $(PORTABLE_CFLAGS) $(SANITIZE) -Isrc -c $< -o $@

build/run-tests: $(patsubst %.c,build/%.o,$(PORTABLE_SOURCES) $(wildcard test/c/*.c))
	@$(CC) $(SANITIZE) $^ -lm -o $@

build/fuzz: test/fuzz/shape.c test/c/test_host.c $(PORTABLE_SOURCES)
	@mkdir -p $(@D)
	clang $(PORTABLE_CFLAGS) $(SANITIZE) -fsanitize=fuzzer -Isrc -Itest/c $(filter %.c,$^) -lm -o $@
