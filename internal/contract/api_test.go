package contract

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestGoAPI(t *testing.T) {
	public := readSource(t).public()
	args := []string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}
	for _, name := range public {
		args = append(args, module+name)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(output(t, root, "go", args...)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })

	a := &api{listed: map[string]bool{}}
	for _, name := range public {
		pkg, err := packages.Import(module + name)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				a.addObject(object)
			}
		}
	}
	hold(t, "api.txt", a.lines)
}

// An api has a line for each thing that another module can use. That includes
// the fields and methods of any internal type that an alias or a signature hands it.
type api struct {
	lines  []string
	listed map[string]bool // the types whose members have their lines
}

func (a *api) add(words ...string) { a.lines = append(a.lines, strings.Join(words, " ")) }

func nameOf(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	return strings.TrimPrefix(object.Pkg().Path(), module) + "." + object.Name()
}

func (a *api) addObject(object types.Object) {
	name, typ := nameOf(object), a.spell(object.Type())
	switch object := object.(type) {
	case *types.Const:
		// An untyped constant is a limit or a version, which may rise.
		if strings.HasPrefix(typ, "untyped") {
			a.add(name, "const", typ)
		} else {
			a.add(name, "const", typ, "=", object.Val().ExactString())
		}
	case *types.Var:
		a.add(name, "var", typ)
	case *types.Func:
		a.add(name, typ)
	case *types.TypeName:
		if object.IsAlias() {
			a.add(name, "type =", typ)
		}
	}
}

// addType lists one of the module's own types, with its fields and methods.
func (a *api) addType(named *types.Named) {
	name := nameOf(named.Obj())
	if pkg := named.Obj().Pkg(); a.listed[name] || pkg == nil || !strings.HasPrefix(pkg.Path(), module) {
		return
	}
	a.listed[name] = true
	if fields, ok := named.Underlying().(*types.Struct); ok {
		a.add(name, "type struct")
		a.addFields(name, fields)
	} else {
		a.add(name, "type", a.spell(named.Underlying()))
	}
	ofValue := types.NewMethodSet(named)
	for selection := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		method, kind := selection.Obj(), "pointer method"
		if ofValue.Lookup(method.Pkg(), method.Name()) != nil {
			kind = "method"
		}
		if method.Exported() {
			a.add(name+"."+method.Name(), kind, a.spell(method.Type()))
		}
	}
}

func (a *api) addFields(owner string, fields *types.Struct) {
	for field := range fields.Fields() {
		inner := field.Type()
		if pointer, ok := inner.(*types.Pointer); ok {
			inner = pointer.Elem()
		}
		if field.Exported() {
			a.add(owner+"."+field.Name(), "field", a.spell(field.Type()))
		}
		if promoted, ok := inner.Underlying().(*types.Struct); ok && field.Embedded() {
			a.addFields(owner, promoted)
		}
	}
}

// spell writes a type without the names of parameters, which are free to change,
// and lists the types that it mentions.
func (a *api) spell(typ types.Type) string {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		a.addType(typ.Origin())
		name := nameOf(typ.Obj())
		for argument := range typ.TypeArgs().Types() {
			name += "[" + a.spell(argument) + "]"
		}
		return name
	case *types.Pointer:
		return "*" + a.spell(typ.Elem())
	case *types.Slice:
		return "[]" + a.spell(typ.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", typ.Len(), a.spell(typ.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", a.spell(typ.Key()), a.spell(typ.Elem()))
	case *types.Signature:
		text := "func" + a.spellTuple(typ.Params(), typ.Variadic())
		if typ.Results().Len() > 0 {
			text += " " + a.spellTuple(typ.Results(), false)
		}
		return text
	case *types.Interface:
		// All on one line, since a further method breaks those who implement it.
		var methods []string
		for method := range typ.Methods() {
			if method.Exported() {
				methods = append(methods, method.Name()+strings.TrimPrefix(a.spell(method.Type()), "func"))
			} else {
				methods = append(methods, "unexported methods")
			}
		}
		return "interface{" + strings.Join(slices.Compact(methods), "; ") + "}"
	default:
		return typ.String()
	}
}

func (a *api) spellTuple(tuple *types.Tuple, variadic bool) string {
	var parts []string
	for variable := range tuple.Variables() {
		parts = append(parts, a.spell(variable.Type()))
	}
	if last := len(parts) - 1; variadic {
		parts[last] = "..." + strings.TrimPrefix(parts[last], "[]")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
