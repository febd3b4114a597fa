import { SCRATCH_BYTES, scratchOf } from '../vector/memory-map.js';

/**
 * The threads of compiled kernels. Each has a share of the tiles, the same from kernel to kernel, so that its cells stay
 * in its cache, and then helps with the others' shares. The caller waits only for tiles that are under way, so a thread
 * that is slow to start, or never does, holds nothing up.
 */
export const THREAD_POOL_SOURCE = `#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef long long Index;
typedef void Prepare(char *memory);
typedef void Tile(char *memory, Index scratch, Index number);

/* Kernels follow each other within microseconds, and waking a thread takes longer than that. */
enum { SPINS = 200000 };

/* A cache line or two for each thread. The share's tiles end before number "end". */
typedef struct { _Alignas(128) atomic_int untaken; int end, isStarted; pthread_t thread; struct Pool *pool; } Share;

typedef struct Pool {
  atomic_int round, unfinished, isClosed;
  int threads;
  char *memory;
  Tile *tile;
  pthread_mutex_t lock;
  pthread_cond_t change;
  Share shares[];
} Pool;

static Index scratchOf(Index thread) { return ${scratchOf(0)} + thread * ${SCRATCH_BYTES}; }

static void announce(Pool *pool) {
  pthread_mutex_lock(&pool->lock);
  pthread_cond_broadcast(&pool->change);
  pthread_mutex_unlock(&pool->lock);
}

static void awaitWhether(Pool *pool, atomic_int *word, int value, int isEqual) {
  for (int idle = 0; idle < SPINS; idle++) if ((*word == value) == isEqual) return;
  pthread_mutex_lock(&pool->lock);
  while ((*word == value) != isEqual) pthread_cond_wait(&pool->change, &pool->lock);
  pthread_mutex_unlock(&pool->lock);
}

/* The job cannot change while a tile is unfinished, so it is read only after one has been taken. */
static void takeTiles(Pool *pool, int thread) {
  for (int other = 0; other < pool->threads; other++) {
    Share *share = &pool->shares[(thread + other) % pool->threads];
    for (int untaken; (untaken = share->untaken) > 0;) {
      if (!atomic_compare_exchange_weak(&share->untaken, &untaken, untaken - 1)) continue;
      pool->tile(pool->memory, scratchOf(thread), share->end - untaken);
      if (--pool->unfinished == 0 && thread > 0) announce(pool);
    }
  }
}

static void *work(void *own) {
  Pool *pool = ((Share *)own)->pool;
  for (int round; round = pool->round, !pool->isClosed;) {
    takeTiles(pool, (Share *)own - pool->shares);
    awaitWhether(pool, &pool->round, round, 0);
  }
  return 0;
}

/* Null if there is no memory, and then the caller does all the work. */
Pool *openPool(int threads) {
  Pool *pool;
  if (posix_memalign((void **)&pool, _Alignof(Pool), sizeof(Pool) + threads * sizeof(Share))) return 0;
  *pool = (Pool){.threads = threads};
  pthread_mutex_init(&pool->lock, 0);
  pthread_cond_init(&pool->change, 0);
  for (int thread = 0; thread < threads; thread++) pool->shares[thread] = (Share){.pool = pool};
  for (Share *share = pool->shares + 1; share < pool->shares + threads; share++) {
    share->isStarted = !pthread_create(&share->thread, 0, work, share);
  }
  return pool;
}

void closePool(Pool *pool) {
  pool->isClosed = 1;
  pool->round++;
  announce(pool);
  for (int thread = 1; thread < pool->threads; thread++) {
    if (pool->shares[thread].isStarted) pthread_join(pool->shares[thread].thread, 0);
  }
  pthread_cond_destroy(&pool->change);
  pthread_mutex_destroy(&pool->lock);
  free(pool);
}

void runTiles(Pool *pool, char *memory, Prepare *prepare, Tile *tile, int tiles) {
  prepare(memory);
  if (!pool || tiles <= 1) {
    for (int number = 0; number < tiles; number++) tile(memory, scratchOf(0), number);
    return;
  }
  pool->memory = memory;
  pool->tile = tile;
  pool->unfinished = tiles;
  for (int thread = 0, start = 0; thread < pool->threads; thread++) {
    int end = pool->shares[thread].end = (Index)tiles * (thread + 1) / pool->threads;
    pool->shares[thread].untaken = end - start;
    start = end;
  }
  pool->round++;
  announce(pool);
  takeTiles(pool, 0);
  awaitWhether(pool, &pool->unfinished, 0, 1);
}
`;
