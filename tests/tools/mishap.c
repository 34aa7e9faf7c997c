// Runs a command under one mishap, timed by the kernel so that it strikes the same way every time.
//
//     mishap trickle FILE COMMAND...    each read of standard input gets one byte of FILE
//     mishap break FILE COMMAND...      standard input fails after half of FILE, which is small
//     mishap INT|TERM|HUP FOLDER COMMAND...    the signal comes on the first write in FOLDER
//
// The last needs Linux's directory notification; without it the status is 77.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): F_NOTIFY
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { UNSUPPORTED = 77, OWN_FAULT = 125, MOST_BYTES = 64 * 1024 };

static void require(int holds, const char *what) {
    if (!holds) {
        perror(what);
        exit(OWN_FAULT);
    }
}

// Returns the end to write to.
static int replace_standard_input(int type) {
    int ends[2];
    require(socketpair(AF_UNIX, type, 0, ends) == 0, "socketpair");
    require(dup2(ends[0], STDIN_FILENO) >= 0, "dup2");
    close(ends[0]);
    return ends[1];
}

static void trickle(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    require(file >= 0, path);
    int feed = replace_standard_input(SOCK_SEQPACKET);
    pid_t child = fork();
    require(child >= 0, "fork");
    if (child == 0) {
        close(STDIN_FILENO);
        for (char byte = 0; read(file, &byte, 1) == 1 && write(feed, &byte, 1) == 1;) {
        }
        _exit(0);
    }
    close(feed);
}

// Closing a socket that has unread data resets its peer.
static void break_off(const char *path) {
    static char bytes[MOST_BYTES];
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t size = file < 0 ? -1 : read(file, bytes, sizeof bytes);
    require(size > 0, path);
    int feed = replace_standard_input(SOCK_STREAM);
    require(write(feed, bytes, (size_t)size / 2) == size / 2, "write");
    require(write(STDIN_FILENO, "", 1) == 1, "write");
    close(feed);
}

static void signal_on_write(int number, const char *path) {
    int folder = open(path, O_RDONLY);
    require(folder >= 0, path);
    signal(number, SIG_DFL);
    if (fcntl(folder, F_SETSIG, number) != 0 || fcntl(folder, F_NOTIFY, DN_MODIFY) != 0) {
        exit(UNSUPPORTED);
    }
}

int main(int argc, char **argv) {
    const char *mishap = argc > 3 ? argv[1] : "";
    int number = strcmp(mishap, "INT") == 0    ? SIGINT
                 : strcmp(mishap, "TERM") == 0 ? SIGTERM
                 : strcmp(mishap, "HUP") == 0  ? SIGHUP
                                               : 0;
    if (number != 0) {
        signal_on_write(number, argv[2]);
    } else if (strcmp(mishap, "trickle") == 0) {
        trickle(argv[2]);
    } else if (strcmp(mishap, "break") == 0) {
        break_off(argv[2]);
    } else {
        fputs("usage: mishap trickle|break|INT|TERM|HUP PATH COMMAND...\n", stderr);
        return OWN_FAULT;
    }
    execvp(argv[3], argv + 3);
    perror(argv[3]);
    return OWN_FAULT;
}
