package main

import (
	"github.com/spf13/cobra"

	"github.com/bandsim/bandsim/scenarios"
)

func init() { commands = append(commands, newSchemaCommand) }

func newSchemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files, for editors",
		Long: `Schema prints a JSON Schema with which an editor completes the keys, methods and
options of a scenario. Save it beside your scenarios, and start each with the line

  # yaml-language-server: $schema=scenario.schema.json

The schema knows names and shapes; "simulate check" judges the rest.`,
		Example:           "  simulate schema > scenario.schema.json",
		Args:              wantArgs(0, 0, ""),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			schema, err := scenarios.Schema()
			if err != nil {
				return err
			}
			_, err = cmd.OutOrStdout().Write(schema)
			return err
		},
	}
}
