//go:build tools

package report

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A tab is Chromium with a page open, and all that it has complained of or asked for.
type tab struct {
	t   *testing.T
	ctx context.Context

	mu     sync.Mutex
	events []string
}

func newTab(t *testing.T) *tab {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal(err)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // or it will not start as root
	}
	ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	b := &tab{t: t}
	b.ctx, stop = chromedp.NewContext(ctx, chromedp.WithListener(b.note))
	t.Cleanup(stop)
	b.do(chromedp.EmulateViewport(1100, 800))
	return b
}

func (b *tab) note(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		b.events = append(b.events, "request "+e.Request.URL)
	case *log.EventEntryAdded:
		b.events = append(b.events, "log "+e.Entry.Text)
	case *runtime.EventExceptionThrown, *runtime.EventConsoleAPICalled, *cdppage.EventJavascriptDialogOpening:
		b.events = append(b.events, fmt.Sprintf("%T %+[1]v", e))
	}
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// open shows a page, and returns a check that the browser asked for nothing else and had no complaint.
func (b *tab) open(html string) (wasQuiet func()) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(html), 0o666); err != nil {
		b.t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	b.do(chromedp.Navigate(address))
	return func() {
		b.t.Helper()
		b.mu.Lock()
		defer b.mu.Unlock()
		if !slices.Equal(b.events, []string{"request " + address}) {
			b.t.Errorf("the browser reported %q", b.events)
		}
		b.events = nil
	}
}

func (b *tab) expect(script, want string) {
	b.t.Helper()
	if got, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")")); err != nil || got != want {
		b.t.Errorf("%s\n= %q, %v; want %q", script, got, err, want)
	}
}

const (
	shownRows = `[...document.querySelectorAll(".results tbody tr")].filter(row => row.offsetHeight > 0)`
	scrolls   = `document.documentElement.scrollWidth > innerWidth`
	// The text of a plot that leaves its picture or covers other text, in the browser's own fonts.
	clashes = `[...document.querySelectorAll("svg")].flatMap(svg => {
		const edge = svg.getBoundingClientRect();
		const texts = [...svg.querySelectorAll("text")].map(t => [t.textContent, t.getBoundingClientRect()]);
		return texts.filter(([, a], i) => a.left < edge.left || a.right > edge.right || a.top < edge.top || a.bottom > edge.bottom ||
			texts.slice(0, i).some(([, b]) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2))
			.map(([text]) => text);
	})`
)

func TestPageFiltersAndSorts(t *testing.T) {
	b := newTab(t)
	defer b.open(render(t, plainFullStudy(), HTML, Options{}))()
	column := func(i int) string { return fmt.Sprintf("%s.map(row => row.cells[%d].textContent)", shownRows, i) }
	b.expect(shownRows+".length", "18")

	b.do(chromedp.SendKeys(chromedp.CSS(`select[name=band]`), "k"), chromedp.SendKeys(chromedp.CSS(`select[name=errors]`), "t"))
	b.expect(column(3), "0.875,0.920,0.943")
	b.expect(`document.querySelector("output").textContent`, "3 of 18 rows")

	firstHeader := chromedp.Click(chromedp.CSS(`th:first-child button`))
	b.do(firstHeader)
	b.expect(column(0), "20,50,200")
	b.do(firstHeader)
	b.expect(column(0), "200,50,20")
	b.do(chromedp.Click(chromedp.CSS(`th:nth-child(7) button`)))
	b.expect(column(6), "-0.095,-0.050,-0.028")
}

func TestPageKeepsUsersTextAsText(t *testing.T) {
	b := newTab(t)
	defer b.open(render(t, hostileStudy(), HTML, Options{}))()
	b.expect(`document.scripts.length`, "1")
	b.expect(shownRows+`[0].cells[2].textContent`, hostileLabels()[0])
	b.expect(`document.querySelector("select[name=band]").options[2].text`, hostileLabels()[1])
	b.expect(`[...document.querySelectorAll("svg text")].some(t => t.textContent.startsWith("<script>"))`, "true")
}

func TestPagesOfEveryStudyFit(t *testing.T) {
	studies := builtinStudies(t)
	for name, record := range allFixtures() {
		studies = append(studies, Stored{name, record})
	}
	var html strings.Builder
	if err := WriteAll(&html, studies, HTML, Options{}); err != nil {
		t.Fatal(err)
	}
	b := newTab(t)
	defer b.open(html.String())()
	b.expect(clashes, "")
	b.expect(scrolls, "false")
	b.do(chromedp.EmulateViewport(360, 700))
	b.expect(scrolls, "false")

	// On paper nothing can be scrolled to.
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.EmulateViewport(700, 1000))
	b.expect(`[...document.querySelectorAll("table, svg")].filter(e => e.getBoundingClientRect().right > innerWidth).map(e => e.closest("article").id)`, "")
}

func TestPageWithoutScripts(t *testing.T) {
	b := newTab(t)
	if _, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}); err != nil {
		t.Fatal(err)
	}
	defer b.open(render(t, paperStudy(), HTML, Options{}))()
	b.expect(shownRows+".length", "32")
	b.expect(`document.querySelectorAll("select, button").length`, "0")
	b.expect(`document.querySelectorAll("svg").length`, "4")
}
