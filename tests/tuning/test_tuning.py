"""The steps and failures of ./manet tune."""

import os
import tempfile
import unittest
from pathlib import Path

from miniature import Miniature

INSTALLED = "libns3-wifi.so.37 first"
TUNED = "libns3-tuned.so first"


class Tuning(unittest.TestCase):
    def setUp(self) -> None:
        self.ns3 = Miniature(Path(self.enterContext(tempfile.TemporaryDirectory(prefix="a b"))))
        self.wifi = self.ns3.source / "src/wifi/model/a.cc"

    def succeed(self) -> str:
        done = self.ns3.tune()
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stderr

    def fail_with(self, reason: str, left: str = INSTALLED) -> None:
        done = self.ns3.tune()
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(reason, done.stderr)
        (self.ns3.bin / "broken").unlink(missing_ok=True)
        self.assertEqual(self.ns3.in_use(), left)

    def test_the_tuned_build_serves_until_it_is_undone_or_ns3_changes(self) -> None:
        ns3 = self.ns3
        self.assertEqual(ns3.in_use(), INSTALLED)
        self.assertIn("17 of 17 files", self.succeed())
        self.assertEqual(ns3.in_use(), TUNED)

        library = ns3.tuned / "lib/libns3-tuned.so"
        built = library.stat().st_mtime_ns
        ns3.edit_tool("second")
        self.assertEqual(ns3.in_use(), "libns3-tuned.so second")
        ns3.edit_tool("first")
        self.assertEqual(ns3.manet("tune", "--undo").returncode, 0)
        self.assertEqual(ns3.in_use(), INSTALLED)
        self.assertEqual(self.succeed().count("done before"), 6)
        self.assertEqual((ns3.in_use(), library.stat().st_mtime_ns), (TUNED, built))

        os.utime(ns3.prefix / "lib/libns3-core.so.37", (0, 0))
        answer = ns3.manet("which")
        self.assertEqual(answer.stdout.strip(), INSTALLED)
        self.assertIn("not the ns-3 that was tuned", answer.stderr)

    def test_a_script_gets_the_tuned_build_through_the_library_path(self) -> None:
        self.succeed()
        ns3, script = self.ns3, self.ns3.top / "script"
        folder = ns3.prefix / "lib"
        link: list[str | Path] = [
            ns3.bin / "tool-first.o",
            "-Wl,--no-as-needed",
            *folder.glob("*.37"),
        ]
        ns3.run("g++", *link, f"-Wl,--enable-new-dtags,-rpath,{folder}", "-o", script)
        self.assertEqual(ns3.run(script, "which").stdout.strip(), INSTALLED)
        tuned = ns3.run(script, "which", LD_LIBRARY_PATH=str(ns3.tuned / "lib"))
        self.assertEqual(tuned.stdout.strip(), TUNED)

    def test_other_results_leave_the_build_in_use_alone(self) -> None:
        self.succeed()
        self.wifi.write_text(self.wifi.read_text().replace("return 7", "return 8"))
        self.fail_with("gives other results than the installed ns-3, first at aodv,7", TUNED)

    def test_it_goes_on_after_a_failure(self) -> None:
        (self.ns3.bin / "broken").touch()
        self.fail_with("could not build the tool: cargo ended with status 1\n  error: the disk")
        said = self.succeed()
        self.assertIn("Building ns-3 with counters: done before", said)
        self.assertEqual((said.count("done before"), self.ns3.in_use()), (2, TUNED))

    def test_bad_sources_are_refused_with_the_cause(self) -> None:
        ns3 = self.ns3
        self.wifi.write_text("no C++")
        self.fail_with(f"could not compile {self.wifi}")
        (ns3.source / "src/core/model/log.h").write_text("// another release\n")
        self.fail_with("is not the source of the installed ns-3.37: log.h differs")
        self.assertIn("holds no ns-3 source", ns3.manet("tune", "--source", ns3.bin).stderr)
        self.assertIn("name its source with --source", ns3.manet("tune").stderr)
        self.assertIn("already", ns3.manet("tune", "--undo").stderr)
