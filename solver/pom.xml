<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.malleable</groupId>
    <artifactId>malleable-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>malleable-solver</artifactId>
  <description>The scheduling algorithms, as a plain Java library.</description>

  <dependencies>
    <!-- Max-flow, as an independent judge of what fits. -->
    <dependency>
      <groupId>org.jgrapht</groupId>
      <artifactId>jgrapht-core</artifactId>
      <version>1.5.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
