/* A plugin for qemu-user that counts the instructions which a program runs, in all its threads.
 *
 * It adds them to the 64-bit number in the file $INSTRUCTIONS, so that those of a program that is killed
 * count too. Debian does not ship QEMU's header, so the few functions are declared here. */
#include <fcntl.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef INTERFACE_VERSION
#define INTERFACE_VERSION 1
#endif

typedef struct Block Block;

size_t qemu_plugin_tb_n_insns(const Block *block);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t plugin,
                                           void (*translated)(uint64_t plugin, Block *block));
void qemu_plugin_register_vcpu_tb_exec_cb(Block *block, void (*run)(unsigned core, void *context), int flags,
                                          void *context);

int qemu_plugin_version = INTERFACE_VERSION;

static _Atomic uint64_t *total;

static void count_block(unsigned core, void *length) {
    (void)core;
    atomic_fetch_add_explicit(total, (uintptr_t)length, memory_order_relaxed);
}

static void watch_block(uint64_t plugin, Block *block) {
    (void)plugin;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): QEMU only hands it back */
    qemu_plugin_register_vcpu_tb_exec_cb(block, count_block, 0, (void *)qemu_plugin_tb_n_insns(block));
}

int qemu_plugin_install(uint64_t plugin, const void *machine, int count, char **arguments) {
    (void)machine, (void)count, (void)arguments;
    const char *path = getenv("INSTRUCTIONS");
    int file = path ? open(path, O_RDWR) : -1;
    if (file < 0)
        return 1;
    total = mmap(NULL, sizeof *total, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    qemu_plugin_register_vcpu_tb_trans_cb(plugin, watch_block);
    return total == MAP_FAILED;
}
