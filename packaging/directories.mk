# Where things are installed. Each place has our name and GNU's.

# The value of a variable, if the command line or configure gave it; or with "environment", if that did.
given = $(if $(filter $(or $2,command file),$(origin $1)),$($1))
# place OURS GNU DEFAULT: the command line counts first, then configure, and then the environment.
place = $(or $(call given,$1,command),$(call given,$2),$(call given,$1,environment),$3)

# GNU's name may be given as empty, which means the root.
HAS_EMPTY_PREFIX := $(if $(filter command file,$(origin prefix)),$(if $(prefix),,yes))
override PREFIX := $(if $(HAS_EMPTY_PREFIX),$(call given,PREFIX,command),$(call place,PREFIX,prefix,$(or $(prefix),/usr/local)))
# The others may be given in terms of these.
override prefix := $(PREFIX)
exec_prefix ?= $(PREFIX)
datarootdir ?= $(PREFIX)/share
override BINDIR := $(call place,BINDIR,bindir,$(exec_prefix)/bin)
override LIBDIR := $(call place,LIBDIR,libdir,$(exec_prefix)/lib)
# INCDIR is upstream's.
override INCLUDEDIR := $(or $(call given,INCDIR,command),$(call place,INCLUDEDIR,includedir,$(or $(INCDIR),$(PREFIX)/include)))
override DATADIR := $(call place,DATADIR,datadir,$(datarootdir))
override MANDIR := $(call place,MANDIR,mandir,$(if $(call given,datadir),$(datarootdir),$(DATADIR))/man)
override DOCDIR := $(call place,DOCDIR,docdir,$(DATADIR)/doc/libtecla)
