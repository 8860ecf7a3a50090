// Command gen translates the kernels of package vec to assembly. See README.md.
package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) == 0 {
		return errors.New("usage: gen DIR [GROUP...]")
	}
	dir, only := args[0], args[1:]
	src, err := load(dir)
	if err != nil {
		return err
	}
	for _, file := range src.files {
		group, isKernels := strings.CutSuffix(filepath.Base(src.positions.File(file.Pos()).Name()), "_kernels.go")
		if isKernels && (len(only) == 0 || slices.Contains(only, group)) {
			if err := writeGroup(filepath.Join(dir, group), src, kernelsOf(file)); err != nil {
				return err
			}
		}
	}
	return nil
}

// source is the package vec, with its types.
type source struct {
	positions *token.FileSet
	files     []*ast.File
	info      *types.Info
	functions map[string]*ast.FuncDecl
}

func load(dir string) (*source, error) {
	listed, err := build.ImportDir(dir, 0)
	if err != nil {
		return nil, err
	}
	src := &source{positions: token.NewFileSet(), functions: map[string]*ast.FuncDecl{}, info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	for _, name := range listed.GoFiles {
		file, err := parser.ParseFile(src.positions, filepath.Join(dir, name), nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		src.files = append(src.files, file)
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil {
				src.functions[f.Name.Name] = f
			}
		}
	}
	// Type errors are left to the compiler: the package may call functions that
	// this run is about to generate.
	config := types.Config{Importer: importer.Default(), Error: func(error) {}}
	_, _ = config.Check("vec", src.positions, src.files, src.info)
	return src, nil
}

// kernel is a function marked //vec:kernel NAME [custom].
type kernel struct {
	*ast.FuncDecl
	exported string
	custom   bool
}

func kernelsOf(file *ast.File) (kernels []kernel) {
	for _, decl := range file.Decls {
		f, ok := decl.(*ast.FuncDecl)
		if !ok || f.Doc == nil {
			continue
		}
		for _, comment := range f.Doc.List {
			if words := strings.Fields(comment.Text); words[0] == "//vec:kernel" && len(words) > 1 {
				kernels = append(kernels, kernel{f, words[1], slices.Contains(words[2:], "custom")})
			}
		}
	}
	return kernels
}

// split parts the checks, which stay in Go, from the loops.
func (k kernel) split() (checks, loops []ast.Stmt) {
	for i, statement := range k.Body.List {
		switch statement.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			return k.Body.List[:i], k.Body.List[i:]
		}
	}
	return k.Body.List, nil
}

func (k kernel) nameFor(t target) string { return strings.TrimSuffix(k.Name.Name, "Go") + t.name }
