/* Reads the command line, and describes it. */
#ifndef OVS_CLI_OPTIONS_H
#define OVS_CLI_OPTIONS_H

#include "cli/command.h"

/* Fills a zeroed `call`, which cli_call_free releases whatever the status. `json` is right even
 * after a failure. `command` is NULL if none was named. */
ovs_status cli_parse(int count, char **words, cli_call *call, ovs_error *error);

void cli_call_free(cli_call *call);

/* The help of a command, or of the program for NULL. */
void cli_help(const cli_command *command, FILE *stream);

#endif
