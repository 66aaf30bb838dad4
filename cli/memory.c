#include "cli/memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/progress.h"

#define MESSAGE "out of memory; ask for less, or free some memory"

static const cli_call *guarded;

/* Allocates nothing. The first thread to come here speaks for all. */
static _Noreturn void give_up(void) {
  static atomic_flag ending = ATOMIC_FLAG_INIT;
  while (atomic_flag_test_and_set(&ending))
    (void)pause();
  cli_progress_clear();
  if (guarded->json)
    (void)printf("{\"format\": \"%s\", \"format_version\": %d, \"warnings\": [], \"ok\": false, "
                 "\"error\": \"" MESSAGE "\"}\n",
                 guarded->command ? guarded->command->name : "overshoot", CLI_RESULT_VERSION);
  (void)fflush(stdout);
  (void)fputs("overshoot: " MESSAGE "\n", stderr);
  _exit(1);
}

static void *allocate(size_t size) {
  void *block = malloc(size);
  if (!block)
    give_up();
  return block;
}

#ifdef __ELF__
/* std::set_new_handler, by its name in the Itanium C++ ABI. muparser brings it into the process. */
typedef void new_handler(void);
extern new_handler *set_new_handler(new_handler *handler) __asm__("_ZSt15set_new_handlerPFvvE")
    __attribute__((weak));
#endif

void cli_memory_guard(const cli_call *call) {
  guarded = call;
  json_set_alloc_funcs(allocate, free);
#ifdef __ELF__
  if (set_new_handler)
    (void)set_new_handler(give_up);
#endif
}
