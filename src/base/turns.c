#include "base/turns.h"

#include "base/arena.h"

typedef struct Account {
    Claim claim;
    double balance;
} Account;

void turns_take(Host *host, Tasks tasks, int64_t first_turn, int64_t max_work)
{
    Arena *scratch = arena_open(host);
    Account *accounts = NEW(scratch, Account, tasks.count);
    int64_t end = host->work + max_work;
    int n_open = tasks.count;
    double clock = 0;

    ASSERT(first_turn > 0 && tasks.first.portion > 0);
    for (int i = 0; i < tasks.count; i++)
        accounts[i] = (Account){tasks.first, 0};
    /* What all that work did not finish was stopped by memory. */
    while (n_open > 0 && clock < 64 * (double)UNLIMITED_WORK) {
        double step = GREATER(clock / 4, (double)first_turn);

        clock += step;
        for (int i = 0; i < tasks.count && n_open > 0; i++) {
            Account *account = &accounts[i];
            int64_t before = host->work;

            account->balance += step * account->claim.portion;
            if (account->claim.portion == 0 || account->balance <= (double)account->claim.least)
                continue;
            if (before >= end || host->poll(host)) {
                n_open = 0;
                break;
            }

            /* The last task has no one to share with. */
            double work = n_open > 1 ? LESSER(account->balance, (double)(end - before))
                                     : (double)(end - before);

            account->claim = tasks.take_turn(tasks.context, i, (int64_t)work);
            account->balance = LESSER(account->balance - (double)(host->work - before), 0);
            n_open -= account->claim.portion == 0;
        }
        host_work(host, tasks.count);
    }
    arena_close(scratch);
}
