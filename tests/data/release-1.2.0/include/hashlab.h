/* libhashlab: dictionaries and hash functions behind one interface. Link with -lhashlab. */
#ifndef HASHLAB_H
#define HASHLAB_H

#include "hashlab/base.h"
#include "hashlab/dict.h"
#include "hashlab/hash.h"
#include "hashlab/save.h"

#endif
