/* Folders, and files that appear whole or not at all. */
#ifndef OVS_IO_FILES_H
#define OVS_IO_FILES_H

#include <stdbool.h>
#include <stdio.h>

#include "core/error.h"

/* A path by value: ovs_path_in(folder, "fig%02d.csv", 5).text lives to the end of the statement.
 * One that is too long for `text` is too long for the system, so using it fails. */
typedef struct {
  char text[4200];
} ovs_path;

ovs_path ovs_path_in(const char *folder, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

bool ovs_path_exists(const char *path);

/* Whether both paths lead to one file, through links of either kind too. */
bool ovs_same_file(const char *path, const char *other);

/* Creates the folder with its parents, and proves that it can be written and has room for `bytes`.
 * Call it before any long work. Refuses with OVS_BAD_INPUT. */
ovs_status ovs_folder_prepare(const char *folder, double bytes, ovs_error *error);

/* Print to `stream` without checking each call; the commit finds any failure. The text goes to a
 * hidden neighbour that replaces `path` only when whole, so an earlier file survives a full disk or
 * a kill. Every successful open ends in one commit or one discard. */
typedef struct {
  FILE *stream;
  ovs_path path, temporary;
} ovs_file;

ovs_status ovs_file_open(ovs_file *file, const char *path, ovs_error *error);
ovs_status ovs_file_commit(ovs_file *file, ovs_error *error);
void ovs_file_discard(ovs_file *file);

/* Opens, writes and commits. */
ovs_status ovs_file_write(const char *path, const char *text, ovs_error *error);

/* Proves that `path` could be written with so many bytes, and leaves it as it is. Unlike the free
 * space of a disk, this tells of quotas and of limits on a file's size. */
ovs_status ovs_file_try(const char *path, size_t bytes, ovs_error *error);

/* For a hidden neighbour's name, the name of the file that it was to become; otherwise NULL. */
const char *ovs_file_intended_name(const char *name);

#endif
